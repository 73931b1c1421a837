import { isDeepStrictEqual } from 'node:util';
import { type Notice } from '../../common/notice.js';
import { cleaningOf } from '../../config/policies.js';
import type { Settings } from '../../config/schema.js';
import { putDocument } from '../../lake/documents.js';
import { monthLabel } from '../../lake/months.js';
import type { Lake } from '../../lake/ports.js';
import { compareUploads, isInLake, type Ledger, type LedgerFile, updateLedger } from '../../ledger/ledger.js';
import { reopen, settleConventions } from '../../ledger/settle-conventions.js';
import type { Convention } from '../../sources/conventions.js';
import { sales } from '../../sources/feeds/sales.js';
import { remapFiles } from '../bronze/remap.js';
import { syncBronze } from '../bronze/sync.js';
import { monthsOf, slicesOf } from '../run/batches.js';
import { fillsKey, type ModelsRequest, type Plan, planKey } from '../run/plan-document.js';
import { feedOf, monthLabelsOf, type Source, sourceOf, sourcesOf } from '../run/sources.js';
import { needsFills, writeFills } from '../silver/fills.js';
import { monthsSharingKeys } from '../silver/line-keys.js';

export interface RefreshRequest {
  readonly runId: string;
  /** Builds all of silver again, whether or not anything changed. */
  readonly rebuild?: boolean | undefined;
  /** The ids of files to take out of the lake. */
  readonly retract?: readonly string[] | undefined;
  /** Ends with compaction, expiry and the removal of orphans. */
  readonly maintain?: boolean | undefined;
  /** Trains the models once gold is up to date. */
  readonly models?: ModelsRequest | undefined;
  /** Reopens these for every file whose own cells did not tell. Only with `rebuild`. */
  readonly resettle?: readonly Convention[] | undefined;
}

export interface Planned {
  readonly batches: number;
  readonly isGoldStale: boolean;
  readonly isTidyDue: boolean;
  readonly areModelsDue: boolean;
  /** Whether the lake has more sales than one function should read. */
  readonly isLarge: boolean;
}

const silverSettings = (settings: Settings): object => ({
  ...cleaningOf(settings),
  currency: settings.currency,
  timeZone: settings.timeZone,
  valueMaps: settings.valueMaps,
});

const goldSettings = (settings: Settings): unknown[] => [
  settings.costRatio,
  settings.regions,
  settings.nonProductSkus,
  settings.highValue,
  settings.minSupport,
  settings.minConfidence,
  settings.minBaskets,
  settings.maxLength,
  settings.itemsetBudget,
];

/** Takes every file that is waiting, and works out which months have to be built. */
export async function planRefresh(lake: Lake, settings: Settings, request: RefreshRequest): Promise<Planned> {
  const { runId, maintain: isMaintenance = false, models } = request;
  await syncBronze(lake);
  const remapped = await remapFiles(lake, settings);
  const { ledger, notes } = await updateLedger(lake.store, (ledger) => ({
    ledger,
    notes: markWork(ledger, settings, request),
  }));
  // Files may have been admitted since the first time.
  if (ledger.discarded.length > 0 || ledger.files.some(({ staged }) => staged)) await syncBronze(lake);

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
    notes: [...remapped, ...notes],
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

/** Records all the work before any is done, so that whichever run comes after a crash finds it. */
function markWork(
  ledger: Ledger,
  settings: Settings,
  { runId, rebuild, resettle = [], retract = [] }: RefreshRequest,
): Notice[] {
  const before = ledger.settings ?? settings;
  const isRecleaned = !isDeepStrictEqual(silverSettings(before), silverSettings(settings));
  const notes: Notice[] =
    isRecleaned && ledger.files.some(({ status }) => status === 'loaded') && !rebuild
      ? [
          {
            code: 'cleaning_changed',
            message: 'The settings for cleaning changed, so silver and gold are rebuilt from bronze.',
          },
        ]
      : [];
  for (const file of ledger.files.filter((other) => isInLake(other) && retract.includes(other.id))) {
    file.status = 'retracting';
    notes.push({
      code: 'file_retracted',
      message: `${file.upload.name} is retracted: its ${file.rows} rows are out of every table.`,
    });
  }
  reopen(ledger.files.filter(isInLake), resettle);
  for (const file of ledger.files) {
    if (file.status === 'loaded' && (rebuild || isRecleaned || ledger.isSilverStale)) file.status = 'pending';
  }
  ledger.isGoldStale ||= Boolean(rebuild || ledger.isSilverStale);
  // With every file pending, the next commit replaces all of silver.
  delete ledger.isSilverStale;
  notes.push(...settleConventions(ledger.files.filter(isInLake), settings));
  ledger.isGoldStale ||=
    ledger.files.some(({ status }) => status === 'pending' || status === 'retracting') ||
    !isDeepStrictEqual(goldSettings(before), goldSettings(settings));
  ledger.settings = settings;
  ledger.currentRun = { runId, arrivals: ledger.arrivals.length };
  return notes;
}
