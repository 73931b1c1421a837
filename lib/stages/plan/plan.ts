import { cleaningOf } from '../../config/policies.js';
import { putDocument } from '../../lake/documents.js';
import { monthLabel } from '../../lake/months.js';
import type { Lake } from '../../lake/ports.js';
import { compareUploads, isInLake, type LedgerFile } from '../../ledger/ledger.js';
import { sales } from '../../sources/feeds/sales.js';
import { monthsOf, slicesOf } from '../run/batches.js';
import { fillsKey, type Plan, planKey } from '../run/plan-document.js';
import { getPrepared, type Prepared } from '../run/prepared.js';
import type { RefreshRequest } from '../run/request.js';
import { feedOf, filesHolding, monthLabelsOf, type SourceFile, sourceFileOf } from '../run/sources.js';
import { needsFills, writeFills } from '../silver/fills.js';
import { planOrders, type RunFiles } from './orders.js';

export interface Planned {
  readonly batches: number;
  readonly isGoldStale: boolean;
  readonly isTidyDue: boolean;
  readonly areModelsDue: boolean;
  /** Whether the lake has more sales than one function should read. */
  readonly isLarge: boolean;
}

const isChanged = ({ status }: LedgerFile): boolean => status === 'pending' || status === 'retracting';

/** The rows of master data are compared across all the files of their feed, so one changed file means the whole feed. */
function changedMasterFeeds({ files }: Prepared['ledger']): string[] {
  const feeds = files.filter(isChanged).map(feedOf);
  return [...new Set(feeds.filter(({ datedBy }) => !datedBy).map(({ name }) => name))];
}

function runFilesOf(ledger: Prepared['ledger'], masterFeeds: readonly string[]): RunFiles {
  const { settings, reusedNumbers = [] } = ledger;
  const inOrder = ledger.files.toSorted((a, b) => compareUploads(a.upload, b.upload));
  const filesThat = (isWanted: (file: LedgerFile) => boolean): SourceFile[] =>
    inOrder.flatMap((file, number) => {
      const isPending = isChanged(file) || masterFeeds.includes(feedOf(file).name);
      return (isWanted(file) && sourceFileOf(file, { number, isPending }, settings, reusedNumbers)) || [];
    });
  return { files: filesThat(isInLake), retracting: filesThat(({ status }) => status === 'retracting'), reusedNumbers };
}

/** Works out which months of silver have to be built. It commits no table. */
export async function planRefresh(lake: Lake, request: RefreshRequest): Promise<Planned> {
  const { runId, maintain: isMaintenance = false, models } = request;
  const { ledger, notes } = await getPrepared(lake.store, runId);
  const { settings } = ledger;
  const masterFeeds = changedMasterFeeds(ledger);
  const run = runFilesOf(ledger, masterFeeds);
  const orders = await planOrders(lake, runId, settings, run);
  const { links } = orders;
  const files = orders.files.map((file) => ({
    ...file,
    isUndatedDue: file.isPending || links.undatedFileIds.includes(file.id),
  }));

  const changed = [...files.filter(({ isPending }) => isPending), ...run.retracting];
  const labels = [...changed.flatMap(monthLabelsOf), ...links.months.map(monthLabel)];
  const batches = slicesOf(labels, files, links.rowsElsewhere, settings);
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
    files,
    batches,
    linkedMonths,
    orderIndex: orders.orderIndex,
    isFull: files.every(({ isPending }) => isPending),
    masterFeeds,
    isMaintenance,
    models,
    notes: [...notes, ...orders.notes],
  };
  await putDocument(lake.store, planKey(runId), plan);
  const salesRows = ledger.files.reduce(
    (sum, file) => sum + (isInLake(file) && feedOf(file) === sales ? file.rows : 0),
    0,
  );
  return {
    batches: batches.length,
    isGoldStale: ledger.isGoldStale,
    isTidyDue: isMaintenance || ledger.files.some(({ status }) => status === 'retracting'),
    areModelsDue: models !== undefined,
    isLarge: salesRows > settings.athenaAboveRows,
  };
}
