import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import type { ObjectStore } from '../../lake/ports.js';
import type { Convention } from '../../sources/conventions.js';
import { isInLake, type Ledger } from '../ledger.js';
import type { LedgerHead } from '../pages.js';
import { reopen, settleConventions } from '../settle-conventions.js';
import { haveSameCleaning, haveSameGold } from '../stale-settings.js';
import { updateLedgerWithHead } from '../store.js';

interface RunStart {
  readonly runId: string;
  readonly rebuild?: boolean | undefined;
  readonly retract?: readonly string[] | undefined;
  readonly resettle?: readonly Convention[] | undefined;
}

/**
 * Makes this run the current one, and marks the files that it has to build or take out. All the work is recorded before
 * any is done, so that whichever run follows a crash finds it.
 *
 * @returns With `wasUpToDate`, whether the runs before this one had finished all the work that they began.
 */
export async function startRun(
  store: ObjectStore,
  settings: Settings,
  { runId, rebuild = false, resettle = [], retract = [] }: RunStart,
): Promise<{ head: LedgerHead; notes: Notice[]; wasUpToDate: boolean }> {
  const { head, result } = await updateLedgerWithHead(store, (ledger) => {
    const wasUpToDate = !ledger.isGoldStale;
    const notes = [...markStaleSilver(ledger, settings, rebuild), ...markRetracted(ledger, retract)];
    reopen(ledger.files.filter(isInLake), resettle);
    notes.push(...settleConventions(ledger.files.filter(isInLake), settings));

    const hasFilesToBuild = ledger.files.some(({ status }) => status === 'pending' || status === 'retracting');
    if (hasFilesToBuild || !haveSameGold(ledger.settings ?? settings, settings)) ledger.isGoldStale = true;
    ledger.settings = settings;
    ledger.currentRun = { runId, arrivals: ledger.arrivals.length };
    ledger.runCount = (ledger.runCount ?? 0) + 1;
    return { notes, wasUpToDate };
  });
  return { head, ...result };
}

/** Where all of silver has to be rebuilt, makes every loaded file pending. The next commit then replaces all of silver. */
function markStaleSilver(ledger: Ledger, settings: Settings, rebuild: boolean): Notice[] {
  const hasCleaningChanged = !haveSameCleaning(ledger.settings ?? settings, settings);
  if (!rebuild && !hasCleaningChanged && !ledger.isSilverStale) return [];

  const loaded = ledger.files.filter(({ status }) => status === 'loaded');
  for (const file of loaded) file.status = 'pending';
  if (rebuild || ledger.isSilverStale) ledger.isGoldStale = true;
  delete ledger.isSilverStale;
  if (rebuild || !hasCleaningChanged || loaded.length === 0) return [];
  return [
    {
      code: 'cleaning_changed',
      message: 'The settings for cleaning changed, so silver and gold are rebuilt from bronze.',
    },
  ];
}

function markRetracted({ files }: Ledger, ids: readonly string[]): Notice[] {
  const retracted = files.filter((file) => ids.includes(file.id));
  for (const file of retracted.filter(isInLake)) file.status = 'retracting';
  return retracted.map(({ upload, rows }) => ({
    code: 'file_retracted',
    message: `${upload.name} is retracted: its ${rows} rows are out of every table.`,
  }));
}
