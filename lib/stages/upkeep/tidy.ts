import { putDocument } from '../../lake/documents.js';
import { expireSnapshots } from '../../lake/iceberg/expire.js';
import type { Lake } from '../../lake/ports.js';
import { checkIsCurrent } from '../../ledger/fencing.js';
import { readLedger } from '../../ledger/store.js';
import { TABLES } from '../../tables/index.js';
import { syncBronze } from '../bronze/sync.js';
import { getPlan, planKey } from '../run/plan-document.js';
import { compact } from './compact.js';
import { removeOrphans } from './orphans.js';

const DAY_MS = 86_400_000;

/** The other tables are written a whole month or a whole table at a time, so they never gather small files. */
const APPEND_ONLY = /^(bronze_.*|silver_order_index|ops_runs)$/;

/**
 * Deletes retracted rows from bronze, and does the maintenance if the run asked for it. This is a stage of a refresh, so
 * no other refresh runs at the same time.
 *
 * @param graceMs How long an ingestion may be writing at the same time. It is 0 where the caller is the only writer.
 */
export async function tidyLake(lake: Lake, runId: string, graceMs: number): Promise<void> {
  const plan = await getPlan(lake.store, runId);
  checkIsCurrent(await readLedger(lake.store), runId);
  await syncBronze(lake);
  if (!plan.isMaintenance) return;

  const cutoff = Date.now() - plan.settings.retentionDays * DAY_MS;
  let joined = 0;
  let expired = 0;
  for (const table of TABLES) {
    if (APPEND_ONLY.test(table.name)) joined += await compact(lake, table);
    expired += await expireSnapshots(lake, table, plan.settings.retentionDays === 0 ? Infinity : cutoff);
  }
  const removed = await removeOrphans(lake, graceMs);
  const note = `Maintenance: ${joined} small files joined into others, ${expired} snapshots expired, ${removed} unused files deleted.`;
  await putDocument(lake.store, planKey(runId), {
    ...plan,
    notes: [...plan.notes, { code: 'maintenance_done', message: note }],
  });
}
