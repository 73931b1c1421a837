import type { ObjectStore } from '../../lake/ports.js';
import type { MiningReport } from '../ledger.js';
import { updateLedger } from '../store.js';

/** Records the counts behind the rules that the miner has just committed. */
export function recordMining(store: ObjectStore, report: MiningReport): Promise<void> {
  return updateLedger(store, (ledger) => {
    ledger.mining = report;
  });
}

/** Records the end of a run. Gold stays marked as stale after an error, so that the next run builds it again. */
export function finishRun(store: ObjectStore, runId: string, error: string | undefined): Promise<void> {
  return updateLedger(store, (ledger) => {
    const run = ledger.currentRun?.runId === runId ? ledger.currentRun : undefined;
    if (run && error === undefined) ledger.isGoldStale = false;
    ledger.lastRun = { runId, arrivals: run?.arrivals ?? ledger.arrivals.length, error };
  });
}
