import { type FileHandle, mkdir, open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { errorMessage, UserError } from '../common/errors.js';
import type { Mined } from '../mining/mine.js';
import { itemsetRows, type Rows, ruleRows } from './result-rows.js';
import { TextBuffer } from './text-buffer.js';

const BUFFER_BYTES = 1 << 20;

/** Writes itemsets.csv and rules.csv. Both are written in full before either replaces an earlier result. */
export async function writeResults(folder: string, mined: Mined, names: readonly string[]): Promise<void> {
  const files = Object.entries({ 'itemsets.csv': itemsetRows, 'rules.csv': ruleRows }).map(([name, rowsOf]) => ({
    path: join(folder, name),
    draft: join(folder, `.${name}.${process.pid}.tmp`),
    rowsOf,
  }));
  // Without a byte-order mark, Excel misreads every character outside ASCII.
  const byteOrderMark = names.some((name) => /\P{ASCII}/u.test(name)) ? '\ufeff' : '';
  try {
    await mkdir(folder, { recursive: true });
    for (const { draft, rowsOf } of files) await writeCsv(draft, byteOrderMark, rowsOf(mined, names));
    for (const { draft, path } of files) await rename(draft, path);
  } catch (error) {
    await Promise.allSettled(files.map(({ draft }) => rm(draft)));
    throw new UserError(
      'cannot_write',
      `Cannot write to ${folder} (${errorMessage(error)}). Give --out a folder that you can write to.`,
      {
        cause: error,
      },
    );
  }
}

/** Uses two buffers, so that one is being filled while the other is being written. */
async function writeCsv(path: string, byteOrderMark: string, rows: Rows): Promise<void> {
  const file = await open(path, 'w');
  try {
    let filling = new TextBuffer();
    let writing = new TextBuffer();
    filling.write(`${byteOrderMark}${rows.header}\n`);
    let written = Promise.resolve();
    let row = 0;
    while (row < rows.count || filling.size > 0) {
      row = fill(filling, rows, row);
      await written;
      [filling, writing] = [writing, filling];
      written = writeAll(file, writing.take());
    }
    await written;
  } finally {
    await file.close();
  }
}

/** Adds rows until the buffer is full, and returns the first row that was not added. */
function fill(buffer: TextBuffer, rows: Rows, from: number): number {
  let row = from;
  while (row < rows.count && buffer.size < BUFFER_BYTES) rows.writeTo(buffer, row++);
  return row;
}

/** Unlike `writeFile`, this hands all the bytes to the system at once, so writing continues while this thread is busy. */
async function writeAll(file: FileHandle, bytes: Buffer): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await file.write(bytes, at)).bytesWritten;
}
