import type { ObjectStore } from '../../lake/ports.js';
import type { LedgerFile } from '../ledger.js';
import { updateLedger } from '../store.js';

type Ingestion = Pick<LedgerFile, 'id' | 'ingestedAt'>;

const nameOf = ({ id, ingestedAt }: Ingestion): string => `${id} ${ingestedAt}`;

/** Forgets the staged bronze files of ingestions that the bronze tables now hold. */
export function markAppended(store: ObjectStore, ingestions: readonly Ingestion[]): Promise<void> {
  const appended = new Set(ingestions.map(nameOf));
  return updateLedger(store, (ledger) => {
    for (const file of ledger.files) if (appended.has(nameOf(file))) delete file.staged;
  });
}

/** Forgets discarded ingestions whose rows have been deleted from the bronze tables. */
export function markPurged(store: ObjectStore, ingestions: readonly Ingestion[]): Promise<void> {
  const purged = new Set(ingestions.map(nameOf));
  return updateLedger(store, (ledger) => {
    ledger.discarded = ledger.discarded.filter((rows) => !purged.has(nameOf(rows)));
  });
}
