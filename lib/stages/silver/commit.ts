import { getNumbered } from '../../lake/documents.js';
import type { Storage } from '../../lake/ports.js';
import { type BuiltSilver, checkRowsAccountedFor, recordSilver } from '../../ledger/transitions/record-silver.js';
import { goldFactSales } from '../../tables/gold/fact-sales.js';
import { SILVER_TABLES } from '../../tables/silver/feed-tables.js';
import { silverOrderIndex } from '../../tables/silver/order-index.js';
import { monthsOf } from '../run/batches.js';
import { runFolder } from '../run/plan-document.js';
import { type Publication, publish } from '../run/publish.js';
import { filesToBuild, getSilverPlan } from '../run/run-files.js';
import type { BuiltBatch } from './build.js';

/** Commits the built rows to the silver tables and the sales facts. Files stay pending until all the tables have them. */
export async function commitSilver(lake: Storage, runId: string): Promise<void> {
  const plan = await getSilverPlan(lake.store, runId);
  const batches = await getNumbered<BuiltBatch>(lake.store, `${runFolder(runId)}silver/`, plan.batches.length);
  const months = monthsOf(plan.batches);
  const built: BuiltSilver = {
    runId,
    files: filesToBuild(plan),
    months,
    tallies: batches.flatMap(({ tallies }) => tallies),
  };
  await checkRowsAccountedFor(lake.store, built);

  const replacedMonths = plan.isAppend ? months.filter((month) => month === null) : months;
  const publications = [...SILVER_TABLES, goldFactSales].map((table): Publication => {
    if (table === silverOrderIndex) return { table, add: plan.orderIndex.add, replaces: () => plan.orderIndex.isWhole };
    const isReplaced = plan.isFull || plan.masterFeeds.some((feed) => table.name === `silver_${feed}`);
    return {
      table,
      add: batches.flatMap(({ dataFiles }) => dataFiles[table.name] ?? []),
      replaces: ({ month }) => isReplaced || (table.partitionByMonthOf !== undefined && replacedMonths.includes(month)),
    };
  });
  await publish(lake, runId, publications);
  await recordSilver(lake.store, built);
}
