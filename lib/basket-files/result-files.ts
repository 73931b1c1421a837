import { type FileHandle, mkdir, open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { errorMessage, UserError } from '../common/errors.js';
import type { Mined } from '../mining/mine.js';
import { itemsetRows, type Rows, ruleRows } from './result-rows.js';
import { TextBuffer } from './text-buffer.js';

const CHUNK_BYTES = 1 << 20;

/** Writes itemsets.csv and rules.csv. Both are whole before either replaces an earlier result. */
export async function writeResults(folder: string, mined: Mined, names: readonly string[]): Promise<void> {
  const files = Object.entries({ 'itemsets.csv': itemsetRows, 'rules.csv': ruleRows }).map(([name, rowsOf]) => ({
    path: join(folder, name),
    draft: join(folder, `.${name}.${process.pid}.tmp`),
    rowsOf,
  }));
  // Without a byte-order mark, Excel misreads all but ASCII.
  const start = names.some((name) => /\P{ASCII}/u.test(name)) ? '\ufeff' : '';
  try {
    await mkdir(folder, { recursive: true });
    for (const { draft, rowsOf } of files) await writeCsv(draft, start, rowsOf(mined, names));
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

/** One chunk is filled while the one before it is written. */
async function writeCsv(path: string, start: string, rows: Rows): Promise<void> {
  const file = await open(path, 'w');
  try {
    let [chunk, spare] = [new TextBuffer(), new TextBuffer()];
    chunk.write(`${start}${rows.header}\n`);
    let written = Promise.resolve();
    for (let row = 0; row < rows.count || chunk.size > 0; [chunk, spare] = [spare, chunk]) {
      row = fill(chunk, rows, row);
      await written;
      written = writeAll(file, chunk.take());
    }
    await written;
  } finally {
    await file.close();
  }
}

/** Returns the first row that is left. */
function fill(chunk: TextBuffer, rows: Rows, from: number): number {
  let row = from;
  while (row < rows.count && chunk.size < CHUNK_BYTES) rows.writeTo(chunk, row++);
  return row;
}

/** Unlike `writeFile`, it hands all the bytes to the system at once, and so goes on while this thread is busy. */
async function writeAll(file: FileHandle, bytes: Buffer): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += (await file.write(bytes, at)).bytesWritten;
}
