import type { Settings } from '../../config/schema.js';
import { putDocument } from '../../lake/documents.js';
import type { Lake } from '../../lake/ports.js';
import { heldBackFiles } from '../../ledger/held-back.js';
import { startRun } from '../../ledger/transitions/start-run.js';
import { remapFiles } from '../bronze/remap.js';
import { syncBronze } from '../bronze/sync.js';
import { beginMigration } from '../migrate/migrate.js';
import { type Prepared, preparedKey } from '../run/prepared.js';
import type { RefreshRequest } from '../run/request.js';

/** Brings bronze up to date with the ledger and the settings, and records the start of the run. */
export async function prepareRefresh(lake: Lake, settings: Settings, request: RefreshRequest): Promise<void> {
  await syncBronze(lake);
  await beginMigration(lake, settings);
  const remapped = await remapFiles(lake, settings);
  const { ledger, notes } = await startRun(lake.store, settings, request);
  // More files may have been admitted while bronze was being synchronized.
  if (ledger.discarded.length > 0 || ledger.files.some(({ staged }) => staged)) await syncBronze(lake);

  const heldBack = new Set(heldBackFiles(ledger));
  const files = ledger.files.filter((file) => !heldBack.has(file));
  const prepared: Prepared = { ledger: { ...ledger, files, settings }, notes: [...remapped, ...notes] };
  await putDocument(lake.store, preparedKey(request.runId), prepared);
}
