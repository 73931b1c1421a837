import type { ObjectStore } from '../../lake/ports.js';
import { checkIsCurrent } from '../fencing.js';
import { updateLedger } from '../store.js';

/**
 * Records which sources reuse their order numbers. Where that changes for files that silver holds, their orders need new
 * keys, and every `loaded` file becomes `pending` in the same write, so that a crash cannot leave keys of both kinds.
 */
export function recordNumbering(
  store: ObjectStore,
  runId: string,
  reusedNumbers: readonly string[],
  isRekeyed: boolean,
): Promise<void> {
  return updateLedger(store, (ledger) => {
    checkIsCurrent(ledger, runId);
    ledger.reusedNumbers = reusedNumbers;
    for (const file of ledger.files) if (isRekeyed && file.status === 'loaded') file.status = 'pending';
  });
}
