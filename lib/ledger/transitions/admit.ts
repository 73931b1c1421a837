import type { DataFile } from '../../lake/iceberg/data-file.js';
import type { ObjectStore } from '../../lake/ports.js';
import { checkKey } from '../key-check.js';
import {
  compareUploads,
  discard,
  isInLake,
  type Ledger,
  type LedgerFile,
  type Refusal,
  type Upload,
} from '../ledger.js';
import { updateLedger } from '../store.js';

/** A file that has been read, for the ledger to admit or refuse. */
export interface Candidate {
  readonly upload: Upload;
  readonly fingerprint: string;
  readonly keyCheck: string;
  /** Absent where it was refused by its head. */
  readonly file?: LedgerFile & { readonly staged: readonly DataFile[] };
  /** Why the file is refused, if it is. */
  readonly reason: string | undefined;
  /** The stable name of that reason. */
  readonly code?: string | undefined;
}

/** What became of an upload. */
export type Admission =
  | { readonly name: string; readonly status: 'new' | 'repeat'; readonly id: string }
  | { readonly name: string; readonly status: 'refused'; readonly code: string; readonly reason: string };

interface Admitted {
  readonly admissions: Admission[];
  readonly ledger: Ledger;
  /** The keys of bronze files that hold no admitted row. */
  readonly unused: string[];
}

/** Enters each new file as `waiting`, recognises repeats, and records refusals. */
export function admitFiles(store: ObjectStore, candidates: readonly Candidate[]): Promise<Admitted> {
  return updateLedger(store, (ledger) => {
    const admissions = candidates.map((candidate) => admit(ledger, candidate));
    return { admissions, ledger, unused: dropUnwanted(ledger, candidates, admissions) };
  });
}

/** Records an upload that was refused before its rows were read. */
export function refuseUpload(store: ObjectStore, refusal: Refusal): Promise<Admission> {
  return updateLedger(store, (ledger) => refuse(ledger, refusal));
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

function admit(ledger: Ledger, { upload, fingerprint, keyCheck, file, code, reason }: Candidate): Admission {
  const earlier = ledger.files.find((other) => other.id === file?.id);
  // With no rows read, the file was known when this ingestion began, and is no news even if it was retracted since.
  const known = earlier && (isInLake(earlier) || file?.rows === 0 || earlier.job === file?.job) ? earlier : undefined;
  if (!file || (!known && reason))
    return refuse(ledger, { fingerprint, upload, code: code ?? 'file_refused', reason: reason ?? '' });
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
  const { fingerprint, upload, code, reason } = refusal;
  const others = ledger.refusals.filter(
    (other) => other.fingerprint !== fingerprint || other.upload.name !== upload.name,
  );
  ledger.refusals = [...others, refusal];
  if (!refusal.isFault) noteArrival(ledger, upload, undefined);
  return { name: upload.name, status: 'refused', code, reason };
}

function noteArrival({ arrivals }: Ledger, { id }: Upload, file: string | undefined): void {
  if (id !== undefined && !arrivals.some((other) => other.upload === id && other.file === file))
    arrivals.push({ upload: id, file });
}
