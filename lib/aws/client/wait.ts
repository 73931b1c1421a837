import { setTimeout as sleep } from 'node:timers/promises';
import type { Ledger } from '../../ledger/ledger.js';

const FIRST_POLL_MS = 250;
const SLOWEST_POLL_MS = 3000;

/** Polls until the state is done or the time is up. In both cases it returns the last state. */
export async function poll<State>(
  read: () => Promise<State>,
  isDone: (state: State) => boolean,
  minutes: number,
): Promise<State> {
  const deadline = Date.now() + minutes * 60_000;
  for (let delay = FIRST_POLL_MS; ; delay = Math.min(delay * 1.2, SLOWEST_POLL_MS)) {
    const state = await read();
    if (isDone(state) || Date.now() >= deadline) return state;
    await sleep(Math.min(delay, deadline - Date.now()));
  }
}

/** The stage that a refresh has reached, as far as the ledger tells. */
export function refreshStage({ currentRun, lastRun, files }: Ledger): string {
  const isRunning = currentRun !== undefined && currentRun.runId !== lastRun?.runId;
  if (!isRunning) return 'queued';
  return files.some(({ status }) => status === 'pending') ? 'silver' : 'gold and rules';
}
