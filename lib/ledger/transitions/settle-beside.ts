import type { Settings } from '../../config/schema.js';
import type { ObjectStore } from '../../lake/ports.js';
import type { LedgerFile } from '../ledger.js';
import { settleConventions } from '../settle-conventions.js';
import { updateLedger } from '../store.js';

/** Settles the conventions of a trial lake's files as if they were in another lake, beside that lake's settled files. */
export async function settleBeside(
  store: ObjectStore,
  others: readonly LedgerFile[],
  settings: Settings,
): Promise<void> {
  await updateLedger(store, (ledger) => settleConventions([...ledger.files, ...structuredClone(others)], settings));
}
