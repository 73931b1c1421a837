import { randomUUID } from 'node:crypto';
import { RefusedFile } from '../../common/errors.js';
import type { Settings } from '../../config/schema.js';
import { putDocument, SCRATCH } from '../../lake/documents.js';
import type { Lake } from '../../lake/ports.js';
import type { Upload } from '../../ledger/ledger.js';
import { headerScore } from '../../sources/columns.js';
import { HEAD_BYTES, readHead } from '../../sources/head.js';
import { personalColumns } from '../../sources/personal-data.js';
import { keyCheckOf } from './customer-key.js';
import { fingerprintOf } from './fingerprint.js';
import type { InspectedFile, Inspection } from './job.js';
import { unpackUpload } from './unpack.js';

/** Each chunk is a step of its own, and reads a record's length past its end. */
const MAX_CHUNKS = 10_000;

export interface Inspected {
  readonly job: string;
  readonly chunks: number;
}

/** Learns from their heads what the files of an upload are, and into how many chunks to cut them. */
export async function inspectFile(lake: Lake, settings: Settings, upload: Upload): Promise<Inspected> {
  const startedAt = new Date().toISOString();
  const keyCheck = await keyCheckOf(lake, settings.pseudonymize);
  const job = `${SCRATCH}ingest/${randomUUID()}/`;
  const isHeader = (cells: readonly string[]): boolean =>
    headerScore(cells, settings.columns) === Number.POSITIVE_INFINITY;
  const unpacked = await unpackUpload(lake, upload, `${job}unpacked/`, isHeader);
  const uploadOf = (member: string): Upload => (member ? { ...upload, name: `${upload.name}/${member}` } : upload);

  const bytes = unpacked.parts.reduce((sum, { text }) => sum + text.bytes, 0);
  const chunkBytes = Math.ceil(Math.max(settings.chunkMiB * 2 ** 20, bytes / MAX_CHUNKS));
  const files: InspectedFile[] = [];
  const refused: Inspection['refused'][number][] = unpacked.refused.map(({ member, ...refusal }) => ({
    upload: uploadOf(member),
    ...refusal,
  }));
  for (const part of unpacked.parts) {
    const { text, member } = part;
    try {
      // The sample holds personal data, so it must not reach the job's documents.
      const { sample, ...head } = readHead(
        upload.name,
        await lake[text.from].read(text, 0, Math.min(HEAD_BYTES, text.bytes)),
        settings,
      );
      files.push({
        ...part,
        ...head,
        upload: uploadOf(member),
        withheld: personalColumns(head.columns, settings.keepPersonal, sample),
        settings,
        chunkBytes,
        chunks: Math.ceil(text.bytes / chunkBytes),
      });
    } catch (error) {
      if (!(error instanceof RefusedFile)) throw error;
      refused.push({ upload: uploadOf(member), code: error.code, reason: error.reason });
    }
  }
  const inspection: Inspection = {
    fingerprint: await fingerprintOf(lake, upload),
    startedAt,
    settings,
    keyCheck,
    salt: randomUUID(),
    files,
    refused,
  };
  await putDocument(lake.store, `${job}inspection.json`, inspection);
  return { job, chunks: files.reduce((sum, { chunks }) => sum + chunks, 0) };
}
