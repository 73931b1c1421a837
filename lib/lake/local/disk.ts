import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { RefusedFile } from '../../common/errors.js';
import type { ObjectReader, ObjectRef } from '../ports.js';

/** A disk keeps no old versions of a file, so a version here serves only to detect that the file has changed. */
export function diskVersion({ size, mtimeMs }: Stats): string {
  return `${size}-${mtimeMs}`;
}

async function openVersion({ key, version }: ObjectRef): Promise<FileHandle> {
  const file = await open(key);
  if (version === undefined || version === diskVersion(await file.stat())) return file;
  await file.close();
  throw new RefusedFile(
    key,
    'file_changed',
    'it changed while it was being read. Run again once it is completely written.',
  );
}

/** Reads files anywhere on this machine. A key is a path. */
export const disk: ObjectReader = {
  async read(object: ObjectRef, start: number, end: number): Promise<Buffer> {
    const file = await openVersion(object);
    try {
      const bytes = Buffer.allocUnsafe(end - start);
      let filled = 0;
      while (filled < bytes.length) {
        const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, start + filled);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      return bytes.subarray(0, filled);
    } finally {
      await file.close();
    }
  },

  async stream(object: ObjectRef): Promise<Readable> {
    return (await openVersion(object)).createReadStream({ highWaterMark: 2 ** 20 });
  },
};
