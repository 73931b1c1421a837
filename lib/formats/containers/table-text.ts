import { MAX_COLUMNS } from '../limits.js';
import { MAX_RECORD_BYTES } from '../records.js';
import { type Blocks, countText, sizeText, Unreadable } from './bytes.js';

/** Line ends inside a cell are written as these noncharacters, so that one source row is one physical line. */
export const CELL_LF = '\uFDD0';
export const CELL_CR = '\uFDD1';

const SPECIAL = /[",\n\r\uFDD0\uFDD1]/;
const BLOCK_CHARS = 2 ** 18;

export function quotedField(text: string): string {
  const escaped = text
    .replace(/[\uFDD0\uFDD1]/g, '\uFFFD')
    .replaceAll('\n', CELL_LF)
    .replaceAll('\r', CELL_CR);
  return `"${escaped.replaceAll('"', '""')}"`;
}

/** A row of exactly `width` fields, without its line end. */
export function lineOf(cells: readonly (string | undefined)[], width: number): string {
  let line = '';
  for (let at = 0; at < width; at++) {
    const cell = cells[at] ?? '';
    if (at > 0) line += ',';
    line += SPECIAL.test(cell) ? quotedField(cell) : cell;
  }
  return line;
}

/** Joins lines into blocks. Lines arrive in batches, because awaiting each line would cost more than building it. */
export async function* blocksOfLines(batches: AsyncIterable<Iterable<string>>): Blocks {
  let text = '';
  for await (const lines of batches) {
    for (const line of lines) {
      text += `${line}\n`;
      if (text.length < BLOCK_CHARS) continue;
      yield Buffer.from(text);
      text = '';
    }
  }
  if (text) yield Buffer.from(text);
}

export function tooLong(what: string): Unreadable {
  return new Unreadable(
    'record_too_long',
    `${what} is longer than ${sizeText(MAX_RECORD_BYTES)}. Export one order line to a row.`,
  );
}

export function tooWide(what: string): Unreadable {
  return new Unreadable(
    'too_many_columns',
    `${what} has more than ${countText(MAX_COLUMNS)} columns. Export only those of the orders.`,
  );
}
