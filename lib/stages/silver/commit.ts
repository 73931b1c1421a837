import { getNumbered } from '../../lake/documents.js';
import { monthLabel } from '../../lake/months.js';
import type { Storage } from '../../lake/ports.js';
import { checkIsCurrent } from '../../ledger/fencing.js';
import { compareUploads, discard, type LedgerFile, totalOutcomes } from '../../ledger/ledger.js';
import { readLedger, updateLedger } from '../../ledger/store.js';
import { goldFactSales } from '../../tables/gold/fact-sales.js';
import { SILVER_TABLES } from '../../tables/silver/feed-tables.js';
import { monthsOf } from '../run/batches.js';
import { getPlan, type Plan, runFolder } from '../run/plan-document.js';
import { type Publication, publish } from '../run/publish.js';
import type { Tally } from './batch.js';
import type { BuiltBatch } from './build.js';
import { withRestatements } from './restated.js';

/** Swaps the built months into the silver tables and the sales facts. Files stay pending until all the tables have them. */
export async function commitSilver(lake: Storage, runId: string): Promise<void> {
  const plan = await getPlan(lake.store, runId);
  const built = await getNumbered<BuiltBatch>(lake.store, `${runFolder(runId)}silver/`, plan.batches.length);
  const tallies = built.flatMap((batch) => batch.tallies);
  checkAccounts(record((await readLedger(lake.store)).files, plan, tallies));

  const months = new Set(monthsOf(plan.batches));
  const publications = [...SILVER_TABLES, goldFactSales].map((table): Publication => {
    const isReplaced = plan.isFull || plan.masterFeeds.some((feed) => table.name === `silver_${feed}`);
    return {
      table,
      add: built.flatMap(({ files }) => files[table.name] ?? []),
      replaces: ({ month }) => isReplaced || (table.partitionByMonthOf !== undefined && months.has(month)),
    };
  });
  await publish(lake, runId, publications);

  const restatements = built.flatMap((batch) => batch.restatements);
  await updateLedger(lake.store, (ledger) => {
    checkIsCurrent(ledger, runId);
    for (const file of record(ledger.files, plan, tallies).filter(({ loadedBy }) => loadedBy === runId)) {
      file.warnings = withRestatements(
        file.warnings,
        restatements.filter(({ fileId }) => fileId === file.id),
      );
    }
    for (const file of ledger.files.filter(({ status }) => status === 'retracting')) {
      discard(ledger, file);
      Object.assign(file, { status: 'retracted', outcomes: {}, spans: [] });
    }
  });
}

/** Enters in the plan's files what became of their rows, and returns those files. */
function record(
  files: readonly LedgerFile[],
  { runId, sources, batches }: Plan,
  tallies: readonly Tally[],
): LedgerFile[] {
  const planned = new Map(sources.map((source) => [source.id, source]));
  const rebuilt = monthsOf(batches).flatMap((month) => (month === null ? [] : monthLabel(month)));
  const recorded = new Map<string, LedgerFile>();
  for (const file of files) {
    const source = planned.get(file.id);
    if (source?.ingestedAt !== file.ingestedAt) continue;
    recorded.set(file.id, file);
    for (const label of source.isPending ? Object.keys(file.outcomes) : rebuilt) delete file.outcomes[label];
    if (source.isPending && file.status === 'pending') file.loadedBy = runId;
    // An earlier upload of the same bytes may have come in since the plan. The next refresh then has it to do.
    if (compareUploads(file.upload, source.upload) === 0) file.status = 'loaded';
  }
  for (const { fileId, month, outcome, rows } of tallies) {
    const outcomes = recorded.get(fileId)?.outcomes ?? {};
    const label = monthLabel(month);
    outcomes[label] = { ...outcomes[label], [outcome]: (outcomes[label]?.[outcome] ?? 0) + rows };
  }
  return [...recorded.values()];
}

/** Every row that was read must be a sale, a return or a reject. */
function checkAccounts(files: readonly LedgerFile[]): void {
  for (const file of files) {
    const found = Object.values(totalOutcomes([file])).reduce((sum, rows) => sum + rows, 0);
    if (found === file.rows) continue;
    throw new Error(
      `${file.upload.name} had ${file.rows} rows, but bronze now gives ${found}. Silver was left as it was. ` +
        'Roll back whatever changed the bronze table.',
    );
  }
}
