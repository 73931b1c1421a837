import { setTimeout as sleep } from 'node:timers/promises';
import type { Ledger } from '../../ledger/ledger.js';
import { showProgress } from '../output/progress.js';

const FIRST_POLL_MS = 250;
const SLOWEST_POLL_MS = 3000;

/** Looks until it sees what it waits for, or the time is up. Either way it returns the last that it saw. */
export async function watch<Seen>(
  look: () => Promise<Seen>,
  isDone: (seen: Seen) => boolean,
  minutes: number,
): Promise<Seen> {
  const deadline = Date.now() + minutes * 60_000;
  for (let delay = FIRST_POLL_MS; ; delay = Math.min(delay * 1.2, SLOWEST_POLL_MS)) {
    const seen = await look();
    if (isDone(seen) || Date.now() >= deadline) return seen;
    await sleep(Math.min(delay, deadline - Date.now()));
  }
}

/** As much of a refresh as the ledger shows. */
export function showRefresh({ currentRun, lastRun, files }: Ledger): void {
  const isRunning = currentRun !== undefined && currentRun.runId !== lastRun?.runId;
  const stage = files.some(({ status }) => status === 'pending') ? 'silver' : 'gold and rules';
  showProgress(isRunning ? stage : 'queued', 0, 0);
}
