import type { ObjectStore } from '../../lake/ports.js';
import { CONVENTION_NAMES } from '../../sources/conventions.js';
import { discard, type LedgerFile } from '../ledger.js';
import { updateLedger } from '../store.js';

/** A file's bronze rows, written again under another mapping of its columns. */
export type Remapping = Pick<LedgerFile, 'ingestedAt' | 'columns' | 'mappedBy' | 'staged' | 'spans' | 'clues'>;

/** Replaces a file's bronze rows with the remapped ones, sends it back to `waiting`, and marks all of silver as stale. */
export function recordRemapping(store: ObjectStore, id: string, remapping: Remapping): Promise<void> {
  return updateLedger(store, (ledger) => {
    const index = ledger.files.findIndex((file) => file.id === id);
    const known = ledger.files[index];
    if (!known || known.ingestedAt === remapping.ingestedAt) return;
    discard(ledger, known);
    // A convention that the user set is kept. One that came from the old columns is decided again.
    const decided = CONVENTION_NAMES.filter((name) => known.decisions[name]?.from === 'setting');
    ledger.files[index] = {
      ...known,
      ...remapping,
      status: 'waiting',
      decisions: Object.fromEntries(decided.map((name) => [name, known.decisions[name]])),
      warnings: known.warnings.filter(({ code }) => code !== 'unmapped_columns'),
    };
    ledger.isSilverStale = true;
  });
}
