import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'vitest';

/** The pinned lines that the product no longer has. A changed line counts as removed. */
export function removedLines(pinned: string, lines: readonly string[]): string[] {
  const present = new Set(lines);
  return pinned.split(/\r?\n/).filter((line) => line !== '' && !present.has(line));
}

/**
 * Compares lines with a file in test/package, each line of which is a promise to users. `vitest run -u` adds new lines
 * to the file. A removed line fails before the file is written, so that flag cannot take a promise back.
 */
export async function expectPinned(lines: readonly string[], fileName: string): Promise<void> {
  const path = resolve('test/package', fileName);
  const removed = removedLines(readFileSync(path, 'utf8'), lines);
  expect(removed, `${fileName} promises these lines to users, so restore what they name`).toEqual([]);
  const text = `${[...new Set(lines)].sort().join('\n')}\n`;
  await expect(text, `To add new lines to ${fileName}, run this test with -u`).toMatchFileSnapshot(path);
}
