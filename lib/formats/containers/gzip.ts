import { pipeline, type Transform } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCode } from '../../common/errors.js';
import { type Blocks, damaged, truncated } from './bytes.js';

export function gunzip(blocks: Blocks): Blocks {
  return inflate(blocks, createGunzip({ chunkSize: 2 ** 20 }), 'gzip');
}

/** Reports zlib's errors as damage to the file. Errors from the store are rethrown unchanged, so that they are retried. */
export async function* inflate(blocks: Blocks, inflater: Transform, format: string): Blocks {
  try {
    // The callback can ignore errors: `pipeline` destroys the inflater on failure, so iterating over it throws.
    yield* pipeline(blocks, inflater, () => {});
  } catch (error) {
    const code = errorCode(error);
    if (code === 'Z_BUF_ERROR') throw truncated(`its ${format} data ends early`, error);
    throw code?.startsWith('Z_') ? damaged(`its ${format} data does not unpack`, error) : error;
  }
}
