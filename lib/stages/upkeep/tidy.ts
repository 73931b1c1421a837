import type { Notice } from '../../common/notice.js';
import { counted } from '../../common/text.js';
import { putDocument, SCRATCH } from '../../lake/documents.js';
import type { Lake, ObjectStore } from '../../lake/ports.js';
import { checkRunIsCurrent } from '../../ledger/fencing.js';
import { finishErasure } from '../../ledger/transitions/erase.js';
import { TABLES } from '../../tables/index.js';
import { silverOrderIndex } from '../../tables/silver/order-index.js';
import { syncBronze } from '../bronze/sync.js';
import { Partials } from '../partials/stored.js';
import { getPlan, type Plan, planKey } from '../run/plan-document.js';
import { DASHBOARD_FOLDER, deleteDashboard } from '../run/published-dashboard.js';
import { type Cleaned, type CleaningLimits, cleanLake } from './clean.js';
import { compact } from './compact.js';

const DAY_MS = 86_400_000;

/** The other tables are written a whole month or a whole table at a time, so they never gather small files. */
const APPEND_ONLY = /^(bronze_.*|silver_order_index|ops_runs)$/;

/**
 * Deletes retracted rows from bronze and outdated partial aggregates from gold, and compacts small files. For maintenance and after an erasure, it also expires
 * snapshots and deletes their files. This is a stage of a refresh, so no other refresh runs at the same time.
 */
export async function tidyLake(lake: Lake, runId: string, limits: Omit<CleaningLimits, 'cutoff'>): Promise<void> {
  const { store } = lake;
  const plan = await getPlan(store, runId);
  await checkRunIsCurrent(store, runId);
  await syncBronze(lake);
  const partials = await Partials.list(lake, plan.settings);
  await store.delete(partials.outdatedKeys());
  let joined = 0;
  for (const table of TABLES.filter(({ name }) => APPEND_ONLY.test(name))) {
    // Every run reads the whole order index, so each file fewer repays the rewriting.
    const isJoinedWhole = plan.isMaintenance || table === silverOrderIndex;
    joined += await compact(lake, table, isJoinedWhole ? 'all' : 'tiers');
  }
  if (!plan.isMaintenance && !plan.isErasureDue) return;

  const cleaned = await cleanLake(lake, { ...limits, cutoff: cutoffOf(plan) });
  if (plan.isErasureDue && cleaned.unfinished === 0) {
    await deleteEarlierCopies(store);
    await finishErasure(store);
  }
  await putDocument(store, planKey(runId), { ...plan, notes: [...plan.notes, ...notesOn(plan, joined, cleaned)] });
  if (plan.isMaintenance) await partials.catchUp(lake, limits.deadline);
}

function cutoffOf({ isErasureDue, settings: { retentionDays } }: Plan): CleaningLimits['cutoff'] {
  if (isErasureDue) return 'all';
  return retentionDays === 0 ? Infinity : Date.now() - retentionDays * DAY_MS;
}

/** Deletes the working tables of earlier runs, a stack's dashboard, and what a versioned bucket keeps of deleted files. */
async function deleteEarlierCopies(store: ObjectStore): Promise<void> {
  const runs = `${SCRATCH}refresh/`;
  await store.delete((await store.list(runs)).filter((key) => key.endsWith('.parquet')));
  await deleteDashboard(store);
  for (const folder of [runs, DASHBOARD_FOLDER, 'bronze/', 'silver/', 'gold/'])
    await store.deleteEarlierVersions(folder);
}

function notesOn({ isMaintenance, isErasureDue }: Plan, joined: number, cleaned: Cleaned): Notice[] {
  const { expired, deleted, relocated, unfinished } = cleaned;
  const notes = [
    isMaintenance && {
      code: 'maintenance_done',
      message: `Maintenance: ${joined} small files joined into others, ${expired} snapshots expired, ${deleted} unused files deleted.`,
    },
    isErasureDue &&
      unfinished === 0 && {
        code: 'history_erased',
        message:
          'The earlier snapshots of every table are deleted, so --at-run cannot show a run from before this one.',
      },
    relocated > 0 && {
      code: 'tables_relocated',
      message: `The lake was copied or moved. The paths in ${counted(relocated, 'table')} now point to its own files.`,
    },
    unfinished > 0 && {
      code: 'maintenance_unfinished',
      message: `Time ran out before the old files of ${counted(unfinished, 'table')} were deleted. The next "maintain" goes on from there.`,
    },
  ];
  return notes.filter((note) => note !== false);
}
