import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import type { ObjectStore } from '../../lake/ports.js';
import type { Convention } from '../../sources/conventions.js';
import { isInLake, type Ledger } from '../ledger.js';
import { reopen, settleConventions } from '../settle-conventions.js';
import { haveSameCleaning, haveSameGold } from '../stale-settings.js';
import { updateLedger } from '../store.js';

interface RunStart {
  readonly runId: string;
  readonly rebuild?: boolean | undefined;
  readonly retract?: readonly string[] | undefined;
  readonly resettle?: readonly Convention[] | undefined;
}

/** Makes this run the current one, and marks the files that it has to build or take out. */
export function startRun(
  store: ObjectStore,
  settings: Settings,
  start: RunStart,
): Promise<{ ledger: Ledger; notes: Notice[] }> {
  return updateLedger(store, (ledger) => ({ ledger, notes: markWork(ledger, settings, start) }));
}

/** Records all the work before any is done, so that whichever run comes after a crash finds it. */
function markWork(
  ledger: Ledger,
  settings: Settings,
  { runId, rebuild, resettle = [], retract = [] }: RunStart,
): Notice[] {
  const before = ledger.settings ?? settings;
  const isRecleaned = !haveSameCleaning(before, settings);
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
    !haveSameGold(before, settings);
  ledger.settings = settings;
  ledger.currentRun = { runId, arrivals: ledger.arrivals.length };
  return notes;
}
