import { type Notice, noticeText } from '../../common/notice.js';
import { inParallel } from '../../common/parallel.js';
import { commit } from '../../lake/iceberg/commit.js';
import { currentSnapshot, loadTable } from '../../lake/iceberg/metadata.js';
import { writeRecords } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import { readLedger } from '../../ledger/store.js';
import { finishRun } from '../../ledger/transitions/finish-run.js';
import { TABLES } from '../../tables/index.js';
import { fileRecords, opsFiles } from '../../tables/ops/files.js';
import { opsRuns } from '../../tables/ops/runs.js';
import { monthsOf } from '../run/batches.js';
import { getPlan, planKey } from '../run/plan-document.js';

export interface RunResult {
  readonly runId: string;
  readonly startedAt: string;
  /** By stage. */
  readonly seconds?: Readonly<Record<string, number>> | undefined;
  /** Why the run stopped short, if it did. */
  readonly error?: string | undefined;
}

/** Publishes the ledger as `ops_files`, and records the run with the snapshot at which it left each table. */
export async function finishRefresh(
  lake: Lake,
  { runId, startedAt, seconds, error }: RunResult,
): Promise<readonly Notice[]> {
  // A run that failed while planning has no plan.
  const isPlanned = error === undefined || (await lake.store.get(planKey(runId))) !== undefined;
  const { batches = [], notes = [] } = isPlanned ? await getPlan(lake.store, runId) : {};
  const ledger = await readLedger(lake.store);
  const files = fileRecords(ledger);
  await commit(lake, opsFiles, { batch: runId, add: await writeRecords(lake, opsFiles, files), replaces: () => true });

  const snapshots = await inParallel(
    TABLES.filter((table) => table !== opsRuns),
    async (table) => {
      const metadata = (await loadTable(lake, table))?.metadata;
      const snapshot = metadata && currentSnapshot(metadata);
      return snapshot ? [[table.name, String(snapshot['snapshot-id'])]] : [];
    },
  );
  const loaded = ledger.files.filter(({ loadedBy }) => loadedBy === runId);
  const finishedAt = new Date();
  const run = {
    run_id: runId,
    status: error === undefined ? 'succeeded' : 'failed',
    error,
    started_at: startedAt,
    finished_at: finishedAt,
    seconds: (finishedAt.getTime() - Date.parse(startedAt)) / 1000,
    stage_seconds: seconds && JSON.stringify(seconds),
    files_loaded: loaded.length,
    rows_loaded: loaded.reduce((sum, { rows }) => sum + rows, 0),
    months_built: monthsOf(batches).filter((month) => month !== null).length,
    baskets: ledger.mining?.baskets,
    itemsets: ledger.mining?.itemsets,
    rules: ledger.mining?.rules,
    notes: [...notes.map(noticeText), ledger.mining?.note ?? []].flat().join('\n') || undefined,
    settings: JSON.stringify(ledger.settings ?? {}),
    snapshots: JSON.stringify(Object.fromEntries(snapshots.flat())),
  };
  await commit(lake, opsRuns, { batch: runId, add: await writeRecords(lake, opsRuns, [run]) });
  await finishRun(lake.store, runId, error);
  return notes;
}
