import { pipeline, type Transform } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCode } from '../../common/errors.js';
import { type Blocks, damaged, truncated } from './bytes.js';

export function gunzip(blocks: Blocks): Blocks {
  return inflate(blocks, createGunzip({ chunkSize: 2 ** 20 }), 'gzip');
}

/** Only zlib's own errors are the file's fault. A failed read passes through, so that it can be tried again. */
export async function* inflate(blocks: Blocks, inflater: Transform, format: string): Blocks {
  try {
    // A failure destroys the inflater, and so surfaces where that is read.
    yield* pipeline(blocks, inflater, () => {});
  } catch (error) {
    const code = errorCode(error);
    if (code === 'Z_BUF_ERROR') throw truncated(`its ${format} data ends early`, error);
    throw code?.startsWith('Z_') ? damaged(`its ${format} data does not unpack`, error) : error;
  }
}
