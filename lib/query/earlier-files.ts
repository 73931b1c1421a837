// A new file, a changed setting or a retraction can take sales away from files that were already loaded. Comparing the
// ledger before and after a run finds every such change, whatever caused it.

import { isInLake, type Ledger, type LedgerFile } from '../ledger/ledger.js';
import {
  type Amount,
  negated,
  type OutcomeTotal,
  outcomesOf,
  sumAmounts,
  sumOutcomes,
  totalOf,
} from '../tables/ops/outcomes.js';
import { type SetAside, setAsideOf } from './set-aside.js';

/** Rows of earlier files that the run set aside for one reason. For a file that was taken out, that is `retracted`. */
export interface TakenAway extends SetAside {
  readonly files: readonly string[];
}

/** How the run changed the revenue in one currency. Amounts are decimal strings, and negative for a fall. */
export interface RevenueChange {
  readonly currency: string;
  readonly earlier_files: string;
  readonly new_files: string;
  /** The sum of the two. */
  readonly lake: string;
}

export interface EarlierFiles {
  readonly taken_away: readonly TakenAway[];
  /** For each currency in which the revenue from earlier files changed. */
  readonly revenue_changes: readonly RevenueChange[];
}

interface FileChange {
  readonly name: string;
  /** For each outcome, the rows and money that it gained. Negative where it lost some. */
  readonly gains: readonly OutcomeTotal[];
}

/** The outcomes that only another file can cause. */
const CAUSED_BY_OTHER_FILES = ['excluded:overlap', 'excluded:superseded'];

export function compareEarlierFiles(before: Ledger, after: Ledger): EarlierFiles {
  const earlier = before.files.filter(({ outcomes }) => Object.keys(outcomes).length > 0);
  const current = new Map(after.files.filter(isInLake).map((file) => [file.id, file]));
  const changes = earlier.map(
    (file): FileChange => ({ name: file.upload.name, gains: gainsOf(file, current.get(file.id)) }),
  );
  const earlierIds = new Set(earlier.map(({ id }) => id));
  const newFiles = [...current.values()].filter(({ id }) => !earlierIds.has(id));

  const fromEarlier = sumAmounts(changes.flatMap(({ gains }) => totalOf(gains, 'sale').amounts));
  const fromNew = totalOf(outcomesOf(newFiles), 'sale').amounts;
  const inLake = sumAmounts([...fromEarlier, ...fromNew]);
  return {
    taken_away: takenAway(changes),
    revenue_changes: fromEarlier.map(({ currency, amount }) => ({
      currency,
      earlier_files: amount,
      new_files: amountIn(fromNew, currency),
      lake: amountIn(inLake, currency),
    })),
  };
}

/** @param after Undefined where the file was retracted. */
function gainsOf(before: LedgerFile, after: LedgerFile | undefined): OutcomeTotal[] {
  const old = outcomesOf([before]);
  const removed = old.map(({ outcome, rows, amounts }) => ({ outcome, rows: -rows, amounts: negated(amounts) }));
  if (!after) {
    const amounts = sumAmounts(['sale', 'return'].flatMap((outcome) => totalOf(old, outcome).amounts));
    return [...removed, { outcome: 'excluded:retracted', rows: before.rows, amounts }];
  }
  const gains = sumOutcomes([...outcomesOf([after]), ...removed]);
  if (before.accounts) return gains;
  // Lake format 1 recorded no amounts, and its migration reports its own corrections. What a new file took in the same
  // run is still shown. Its amount is known only where the outcome had no rows before.
  return gains
    .filter(({ outcome }) => CAUSED_BY_OTHER_FILES.includes(outcome))
    .map((gain) => (totalOf(old, gain.outcome).rows === 0 ? gain : { ...gain, amounts: [] }));
}

function takenAway(changes: readonly FileChange[]): TakenAway[] {
  const increases = changes.flatMap(({ name, gains }) =>
    gains.filter(({ rows }) => rows > 0).map((gain) => ({ ...gain, name })),
  );
  return setAsideOf(sumOutcomes(increases)).map((taken) => ({
    ...taken,
    files: increases
      .filter(({ outcome }) => outcome === `${taken.disposition}:${taken.reason}`)
      .map(({ name }) => name),
  }));
}

function amountIn(amounts: readonly Amount[], currency: string): string {
  return amounts.find((amount) => amount.currency === currency)?.amount ?? '0.0000';
}
