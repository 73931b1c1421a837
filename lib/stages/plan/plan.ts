import { cleaningOf } from '../../config/policies.js';
import { putDocument } from '../../lake/documents.js';
import { monthLabel } from '../../lake/months.js';
import type { Lake } from '../../lake/ports.js';
import { isInLake, type LedgerFile } from '../../ledger/ledger.js';
import { sales } from '../../sources/feeds/sales.js';
import { Partials } from '../partials/stored.js';
import { monthsOf, slicesOf } from '../run/batches.js';
import { fillsKey, type Plan, planKey } from '../run/plan-document.js';
import { getPrepared } from '../run/prepared.js';
import type { RefreshRequest } from '../run/request.js';
import { changedMasterFeeds, filesToBuild, plannedFiles, runFilesOf } from '../run/run-files.js';
import { feedOf, filesHolding, monthLabelsOf } from '../run/sources.js';
import { needsFills, writeFills } from '../silver/fills.js';
import { canAppend } from './append.js';
import { planOrders } from './orders.js';

export interface Planned {
  readonly batches: number;
  readonly isGoldStale: boolean;
  readonly isTidyDue: boolean;
  readonly areModelsDue: boolean;
  /** Whether the lake has more sales than one function should read. */
  readonly isLarge: boolean;
  /** Whether gold is too much for one function, even with the partial aggregates that the lake keeps. */
  readonly needsAthena: boolean;
}

/** Small files are compacted in every so many runs, so that no run has to open a file for each earlier one. */
const RUNS_BETWEEN_COMPACTIONS = 16;

/** Works out which months of silver have to be built. It commits no table. */
export async function planRefresh(lake: Lake, request: RefreshRequest): Promise<Planned> {
  const { runId, maintain: isMaintenance = false, models } = request;
  const prepared = await getPrepared(lake.store, runId);
  const { ledger, notes } = prepared;
  const { settings } = ledger;
  const run = runFilesOf(ledger);
  const orders = await planOrders(lake, runId, settings, run);
  const { links, numbering } = orders;
  const { undatedFileIds } = links;
  const files = plannedFiles(run, { numbering, undatedFileIds });

  const changed = [...files.filter(({ isPending }) => isPending), ...run.retracting];
  const labels = [...changed.flatMap(monthLabelsOf), ...links.months.map(monthLabel)];
  const isAppend = await canAppend(lake, prepared, files, orders);
  const batches = slicesOf(labels, filesToBuild({ files, isAppend }), links.rowsElsewhere, settings);
  const linkedMonths = links.rowsElsewhere.map(({ month }) => month);
  if (needsFills(cleaningOf(settings))) {
    const months = monthsOf(batches);
    const read = new Set(
      (months.some((month) => linkedMonths.includes(month)) ? files : filesHolding(files, months)).map(({ id }) => id),
    );
    const toFill = files.filter((file) => read.has(file.id) && feedOf(file) === sales);
    if (batches.length > 0) await writeFills(lake, settings, toFill, fillsKey(runId));
  }

  const plan: Plan = {
    runId,
    settings,
    numbering,
    undatedFileIds,
    batches,
    linkedMonths,
    orderIndex: orders.orderIndex,
    isFull: files.every(({ isPending }) => isPending),
    isAppend,
    masterFeeds: changedMasterFeeds(ledger),
    isMaintenance,
    erasures: ledger.erasures ?? [],
    isErasureDue: ledger.isErasureDue ?? false,
    models,
    notes: [...notes, ...orders.notes],
  };
  await putDocument(lake.store, planKey(runId), plan);
  const isLarge = salesRowsOf(ledger.files.filter(isInLake)) > settings.athenaAboveRows;
  return {
    batches: batches.length,
    isGoldStale: ledger.isGoldStale,
    isTidyDue:
      isMaintenance ||
      plan.isErasureDue ||
      (ledger.runCount ?? 0) % RUNS_BETWEEN_COMPACTIONS === 0 ||
      ledger.files.some(({ status }) => status === 'retracting'),
    areModelsDue: models !== undefined,
    isLarge,
    needsAthena: isLarge && (await goldWork(lake, plan, ledger.files)) > settings.athenaAboveRows,
  };
}

const salesRowsOf = (files: readonly LedgerFile[]): number =>
  files.reduce((sum, file) => sum + (feedOf(file) === sales ? file.rows : 0), 0);

/** A row of sums is an order or a product, which takes as much of a function's disk as this many lines of silver. */
const LINES_PER_SUM = 4;

/** How much building gold from the partial aggregates would read, in lines of silver. */
async function goldWork(lake: Lake, plan: Plan, files: readonly LedgerFile[]): Promise<number> {
  const { lines, sums } = (await Partials.list(lake, plan.settings)).rowsToRead(monthsOf(plan.batches));
  return salesRowsOf(files.filter(({ status }) => status === 'pending')) + lines + sums * LINES_PER_SUM;
}
