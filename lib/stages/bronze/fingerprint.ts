import { createHash } from 'node:crypto';
import type { Storage } from '../../lake/ports.js';
import type { Upload } from '../../ledger/ledger.js';

const FINGERPRINT_BYTES = 2 ** 16;

/** Identifies a refused upload by its size and first bytes, since the rest of it may be unreadable. */
export async function fingerprintOf(lake: Storage, upload: Upload): Promise<string> {
  const start = await lake.landing.read(upload, 0, Math.min(FINGERPRINT_BYTES, upload.bytes)).catch(() => '');
  return createHash('sha256').update(`${upload.bytes}\n`).update(start).digest('hex').slice(0, 32);
}
