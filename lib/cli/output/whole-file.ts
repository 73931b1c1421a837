import { createWriteStream, rmSync } from 'node:fs';
import { lstat, mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { errorCode, errorMessage, UserError } from '../../common/errors.js';
import { printable } from '../../common/text.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const CAUSES = new Map([
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['ENOTDIR', 'a part of the path is a file, not a folder'],
  ['EEXIST', 'a part of the path is a file, not a folder'],
  ['ENAMETOOLONG', 'the name is too long'],
]);

/**
 * Writes the file that --out names, gzipped if its name ends in .gz. The write is atomic: a failed or interrupted
 * write leaves no partial file.
 */
export async function writeWhole(path: string, text: Iterable<string>): Promise<void> {
  try {
    await replaceFile(path, text);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const code = errorCode(error);
    throw code ? cannotWrite(path, CAUSES.get(code) ?? errorMessage(error), error) : error;
  }
}

function cannotWrite(path: string, reason: string, cause?: unknown): UserError {
  return new UserError('cannot_write', printable(`Cannot write ${path}: ${reason}. Give --out another file name.`), {
    cause,
  });
}

async function replaceFile(path: string, text: Iterable<string>): Promise<void> {
  // The path is checked first. The final rename would replace a device or a link, and would fail on a folder only after
  // the whole file had been written.
  const existing = await lstat(path).catch(() => undefined);
  if (path === '' || path.endsWith('/') || path.endsWith(sep) || existing?.isDirectory()) {
    throw cannotWrite(path, 'it is a folder');
  }
  if (existing && !existing.isFile()) throw cannotWrite(path, 'it is not a plain file');

  await mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.basketlake-${process.pid}.tmp`);
  const stop = (signal: NodeJS.Signals): void => {
    rmSync(temporary, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const { createGzip } = await import('node:zlib');
    const file = createWriteStream(temporary, { highWaterMark: 2 ** 20 });
    if (/\.gz$/i.test(path)) await pipeline(text, createGzip({ level: 3, chunkSize: 2 ** 17 }), file);
    else await pipeline(text, file);
    await rename(temporary, path);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    await rm(temporary, { force: true });
  }
}
