import { inParallel } from '../../common/parallel.js';
import type { Storage } from '../../lake/ports.js';
import {
  compareUploads,
  discard,
  isInLake,
  type Ledger,
  type Refusal,
  type Upload,
  updateLedger,
} from '../../ledger/ledger.js';
import { assemble, type Candidate } from './assemble.js';
import { checkKey } from './customer-key.js';
import { fingerprintOf } from './fingerprint.js';
import { appendStaged } from './sync.js';

/** What became of an upload. */
export type Admission =
  | { readonly name: string; readonly status: 'new' | 'repeat'; readonly id: string }
  | { readonly name: string; readonly status: 'refused'; readonly reason: string };

/**
 * Admits converted files. The ledger is written first and is the commit point: it decides between two uploads of the
 * same bytes, and lists the bronze files, so that a crash before the table's commit is mended by the next one.
 */
export async function commitBronze(lake: Storage, jobs: readonly string[]): Promise<Admission[]> {
  const candidates = (await inParallel(jobs, (job) => assemble(lake, job))).flat();
  candidates.sort((a, b) => compareUploads(a.upload, b.upload));
  const { admissions, ledger, unused } = await updateLedger(lake.store, (ledger) => {
    const admissions = candidates.map((candidate) => admit(ledger, candidate));
    return { admissions, ledger, unused: dropUnwanted(ledger, candidates, admissions) };
  });
  const own = new Set(candidates.map(({ file }) => file?.job));
  await appendStaged(
    lake,
    ledger.files.filter(({ job }) => own.has(job)),
  );
  await lake.store.delete(unused);
  return admissions;
}

/** Returns the bronze files that hold no admitted rows. From one that holds some, the others are marked to be taken out. */
function dropUnwanted(ledger: Ledger, candidates: readonly Candidate[], admissions: readonly Admission[]): string[] {
  const filesThat = (areNew: boolean): NonNullable<Candidate['file']>[] =>
    candidates.flatMap(({ file }, index) => (file && (admissions[index]?.status === 'new') === areNew ? file : []));
  const wanted = new Set(filesThat(true).flatMap(({ staged }) => staged.map(({ key }) => key)));
  return filesThat(false).flatMap((file) => {
    if (!file.staged.some(({ key }) => wanted.has(key))) return file.staged.map(({ key }) => key);
    discard(ledger, file);
    return [];
  });
}

export async function recordRefusal(
  lake: Storage,
  upload: Upload,
  reason: string,
  isFault = false,
): Promise<Admission> {
  const fingerprint = await fingerprintOf(lake, upload);
  return updateLedger(lake.store, (ledger) => refuse(ledger, { fingerprint, upload, reason, isFault }));
}

function admit(ledger: Ledger, { upload, fingerprint, keyCheck, file, reason }: Candidate): Admission {
  const earlier = ledger.files.find((other) => other.id === file?.id);
  // With no rows read, the file was known when this ingestion began, and is no news even if it was retracted since.
  const known = earlier && (isInLake(earlier) || file?.rows === 0 || earlier.job === file?.job) ? earlier : undefined;
  if (!file || (!known && reason)) return refuse(ledger, { fingerprint, upload, reason: reason ?? '' });
  const { id } = file;
  // The other files of the same zip keep their refusals.
  const isSibling = (other: Upload): boolean =>
    other.key === upload.key && other.uploadedAt === upload.uploadedAt && other.name !== upload.name;
  ledger.refusals = ledger.refusals.filter(
    (refusal) => refusal.fingerprint !== fingerprint || (isSibling(refusal.upload) && !refusal.isFault),
  );
  noteArrival(ledger, upload, id);
  if (known) {
    // Events arrive in any order. The earliest upload is the one that counts, as if they had come in order.
    if (compareUploads(upload, known.upload) < 0) {
      known.upload = upload;
      if (known.status === 'loaded') known.status = 'pending';
    }
    // This very job may have been admitted by an attempt whose reply was lost. Its bronze files are then in use.
    return { name: upload.name, status: known.job === file.job ? 'new' : 'repeat', id };
  }
  checkKey(ledger, keyCheck);
  ledger.keyCheck = keyCheck;
  if (earlier?.status === 'retracting') {
    // Its rows are still in silver, under conventions that this upload may not get.
    discard(ledger, earlier);
    ledger.isSilverStale = true;
  }
  ledger.files = [...ledger.files.filter((other) => other !== earlier), structuredClone(file)];
  return { name: upload.name, status: 'new', id };
}

function refuse(ledger: Ledger, refusal: Refusal): Admission {
  const { fingerprint, upload, reason } = refusal;
  const others = ledger.refusals.filter(
    (other) => other.fingerprint !== fingerprint || other.upload.name !== upload.name,
  );
  ledger.refusals = [...others, refusal];
  if (!refusal.isFault) noteArrival(ledger, upload, undefined);
  return { name: upload.name, status: 'refused', reason };
}

function noteArrival({ arrivals }: Ledger, { id }: Upload, file: string | undefined): void {
  if (id !== undefined && !arrivals.some((other) => other.upload === id && other.file === file))
    arrivals.push({ upload: id, file });
}
