import type { ObjectStore } from '../../lake/ports.js';
import type { Migration } from '../migration.js';
import { updateLedger } from '../store.js';

/** Records the totals from before the migration, and marks all of silver as stale, so that every file is built again. */
export function startMigration(store: ObjectStore, started: NonNullable<Migration['started']>): Promise<void> {
  return updateLedger(store, (ledger) => {
    if (!ledger.migration || ledger.migration.started) return;
    ledger.migration.started = started;
    ledger.isSilverStale = true;
  });
}
