import { untilCommitted } from '../lake/documents.js';
import type { ObjectStore } from '../lake/ports.js';

const LEASE_KEY = 'ledger/refresh-lease.json';

/** Which execution may run, and which one comes next, by their ARNs. */
interface Lease {
  readonly holder?: string | undefined;
  /** The execution that waits for the holder. It has not started its run, so it will load every file now in the ledger. */
  readonly next?: string | undefined;
}

export type Turn = 'go' | 'wait' | 'leave';

export interface Claimant {
  readonly execution: string;
  /** Whether the execution has a request of its own, such as a rebuild, which no other refresh would carry out. */
  readonly mustRun: boolean;
}

/**
 * Lets one refresh run at a time, and one more wait to load whatever arrives meanwhile. Any others leave. The lease is
 * never released: it counts as free once its holder has ended, so an execution that crashed or was aborted blocks nothing.
 */
export async function takeTurn(
  store: ObjectStore,
  isRunning: (execution: string) => Promise<boolean>,
  { execution, mustRun }: Claimant,
): Promise<Turn> {
  let turn: Turn = 'wait';
  await untilCommitted('the refresh lease', async () => {
    const stored = await store.get(LEASE_KEY);
    const { holder, next }: Lease = stored ? JSON.parse(stored.body.toString()) : {};
    const isRival = async (other: string | undefined): Promise<boolean> =>
      other !== undefined && other !== execution && isRunning(other);
    const write = (lease: Lease): Promise<boolean> =>
      store.swap(LEASE_KEY, Buffer.from(JSON.stringify(lease)), stored?.tag);

    if (holder !== execution && (await isRival(next))) {
      turn = mustRun ? 'wait' : 'leave';
      return true;
    }
    turn = (await isRival(holder)) ? 'wait' : 'go';
    if (turn === 'go') return holder === execution || write({ holder: execution });
    return next === execution || write({ holder, next: execution });
  });
  return turn;
}
