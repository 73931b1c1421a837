import { inParallel } from '../../common/parallel.js';
import type { Storage } from '../../lake/ports.js';
import { compareUploads, type Refusal, type Upload } from '../../ledger/ledger.js';
import { type Admission, admitFiles, refuseUpload } from '../../ledger/transitions/admit.js';
import { assemble } from './assemble.js';
import { fingerprintOf } from './fingerprint.js';
import { appendStaged } from './sync.js';

/**
 * Admits converted files. The ledger is written first and is the commit point: it decides between two uploads of the
 * same bytes, and lists the bronze files, so that a crash before the table's commit is fixed by the next commit.
 */
export async function commitBronze(lake: Storage, jobs: readonly string[]): Promise<Admission[]> {
  const candidates = (await inParallel(jobs, (job) => assemble(lake, job))).flat();
  candidates.sort((a, b) => compareUploads(a.upload, b.upload));
  const { admissions, ledger, unused } = await admitFiles(lake.store, candidates);
  const committedJobs = new Set(candidates.map(({ file }) => file?.job));
  await appendStaged(
    lake,
    ledger.files.filter(({ job }) => committedJobs.has(job)),
  );
  await lake.store.delete(unused);
  return admissions;
}

export async function recordRefusal(
  lake: Storage,
  upload: Upload,
  { code, reason, isFault = false }: Pick<Refusal, 'code' | 'reason' | 'isFault'>,
): Promise<Admission> {
  const fingerprint = await fingerprintOf(lake, upload);
  return refuseUpload(lake.store, { fingerprint, upload, code, reason, isFault });
}
