import type { Ledger } from './ledger.js';

/** A Lambda of an aborted run can outlive it. What it built is older than what the next run builds, and must not land. */
export class RunSuperseded extends Error {
  override name = 'RunSuperseded';
}

export function checkIsCurrent({ currentRun }: Ledger, runId: string): void {
  if (currentRun?.runId !== runId)
    throw new RunSuperseded(`Run ${currentRun?.runId} has taken over from run ${runId}.`);
}
