import type { Settings } from '../../config/schema.js';
import { putDocument } from '../../lake/documents.js';
import type { Lake } from '../../lake/ports.js';
import { startRun } from '../../ledger/transitions/start-run.js';
import { remapFiles } from '../bronze/remap.js';
import { syncBronze } from '../bronze/sync.js';
import { beginMigration } from '../migrate/migrate.js';
import { preparedKey, type StoredPreparation } from '../run/prepared.js';
import type { RefreshRequest } from '../run/request.js';
import { eraseCustomers } from './erase.js';
import { undoForeignChanges } from './foreign-changes.js';

/** Brings bronze up to date with the ledger and the settings, and records the start of the run. */
export async function prepareRefresh(lake: Lake, settings: Settings, request: RefreshRequest): Promise<void> {
  const undone = await undoForeignChanges(lake);
  await syncBronze(lake);
  await beginMigration(lake, settings);
  const remapped = await remapFiles(lake, settings);
  const erased = await eraseCustomers(lake, request.forget);
  const { head, notes, wasUpToDate } = await startRun(lake.store, settings, request);
  // More files may have been admitted while bronze was being synchronized.
  if (head.discarded.length > 0 || head.files.some(({ staged }) => staged)) await syncBronze(lake);

  const prepared: StoredPreparation = {
    head,
    settings,
    wasUpToDate,
    notes: [...undone, ...remapped, ...erased, ...notes],
  };
  await putDocument(lake.store, preparedKey(request.runId), prepared);
}
