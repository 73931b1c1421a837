import { cleaningOf } from '../../config/policies.js';
import { putDocument } from '../../lake/documents.js';
import { monthLabel } from '../../lake/months.js';
import type { Lake } from '../../lake/ports.js';
import { compareUploads, isInLake, type LedgerFile } from '../../ledger/ledger.js';
import { sales } from '../../sources/feeds/sales.js';
import { monthsOf, slicesOf } from '../run/batches.js';
import { fillsKey, type Plan, planKey } from '../run/plan-document.js';
import { getPrepared } from '../run/prepared.js';
import type { RefreshRequest } from '../run/request.js';
import { feedOf, monthLabelsOf, type Source, sourceOf, sourcesOf } from '../run/sources.js';
import { needsFills, writeFills } from '../silver/fills.js';
import { monthsSharingKeys } from '../silver/line-keys.js';

export interface Planned {
  readonly batches: number;
  readonly isGoldStale: boolean;
  readonly isTidyDue: boolean;
  readonly areModelsDue: boolean;
  /** Whether the lake has more sales than one function should read. */
  readonly isLarge: boolean;
}

/** Works out which months of silver have to be built. It commits nothing. */
export async function planRefresh(lake: Lake, request: RefreshRequest): Promise<Planned> {
  const { runId, maintain: isMaintenance = false, models } = request;
  const { ledger, notes } = await getPrepared(lake.store, runId);
  const { settings } = ledger;
  const files = ledger.files.toSorted((a, b) => compareUploads(a.upload, b.upload));
  const isChanged = ({ status }: LedgerFile): boolean => status === 'pending' || status === 'retracting';
  // The rows of master data are compared across all its files, so one change means the whole feed.
  const masters = new Set(
    files
      .filter(isChanged)
      .map(feedOf)
      .filter(({ datedBy }) => !datedBy),
  );
  const sourcesAmong = (isWanted: (file: LedgerFile) => boolean): Source[] =>
    files.flatMap(
      (file, number) => (isWanted(file) && sourceOf(file, number, isChanged(file) || masters.has(feedOf(file)))) || [],
    );
  const sources = sourcesAmong(isInLake);
  const changed = sourcesAmong(isChanged);
  const settled = sources.filter(({ isPending }) => !isPending);

  const moved = await monthsSharingKeys(lake, settled, changed, settings);
  const batches = slicesOf([...changed.flatMap(monthLabelsOf), ...moved.map(monthLabel)], sources, settings);
  const touched = new Set(sourcesOf(sources, monthsOf(batches)).map(({ id }) => id));
  const toFill = sources.filter((source) => touched.has(source.id) && feedOf(source) === sales);
  if (toFill.length > 0 && needsFills(cleaningOf(settings))) await writeFills(lake, toFill, fillsKey(runId));

  const plan: Plan = {
    runId,
    settings,
    sources,
    batches,
    isFull: settled.length === 0,
    masterFeeds: [...masters].map(({ name }) => name),
    isMaintenance,
    models,
    notes: notes,
  };
  await putDocument(lake.store, planKey(runId), plan);
  const isTidyDue = isMaintenance || files.some(({ status }) => status === 'retracting');
  const rows = files.reduce((sum, file) => sum + (isInLake(file) && feedOf(file) === sales ? file.rows : 0), 0);
  return {
    batches: batches.length,
    isGoldStale: ledger.isGoldStale,
    isTidyDue,
    areModelsDue: models !== undefined,
    isLarge: rows > settings.athenaAboveRows,
  };
}
