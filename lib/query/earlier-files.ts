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
  WAITING_FOR_ORDER,
} from '../tables/ops/outcomes.js';
import { type SetAside, setAsideOf } from './set-aside.js';

/**
 * Rows of earlier files that stopped counting for one reason. Beside the reasons of `silver_rejects` there are
 * `retracted`, and `replaced_by_items` for orders that counted as one line each until a file brought their items.
 */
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
  /** Rows that waited for their order, and no longer do. */
  readonly rows_no_longer_waiting: number;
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
    rows_no_longer_waiting: changes.reduce((sum, change) => sum + rowsNoLongerWaiting(change), 0),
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
    return [...removed, { outcome: 'removed:retracted', rows: before.rows, amounts }];
  }
  const gains = sumOutcomes([...outcomesOf([after]), ...removed]);
  if (before.accounts) return [...gains, ...replacedByItems(gains)];
  // Lake format 1 recorded no amounts, and its migration reports its own corrections. What a new file took in the same
  // run is still shown. Its amount is known only where the outcome had no rows before.
  return gains
    .filter(({ outcome }) => CAUSED_BY_OTHER_FILES.includes(outcome))
    .map((gain) => (totalOf(old, gain.outcome).rows === 0 ? gain : { ...gain, amounts: [] }));
}

/** An order whose items arrive moves from silver_sales to silver_orders, so its outcome changes from `sale` to `kept`. */
function replacedByItems(gains: readonly OutcomeTotal[]): OutcomeTotal[] {
  const sales = totalOf(gains, 'sale');
  const rows = Math.min(-sales.rows, totalOf(gains, 'kept').rows);
  return rows > 0 ? [{ outcome: 'kept:replaced_by_items', rows, amounts: negated(sales.amounts) }] : [];
}

function rowsNoLongerWaiting({ gains }: FileChange): number {
  const isRetracted = totalOf(gains, 'removed:retracted').rows > 0;
  return isRetracted ? 0 : Math.max(0, -totalOf(gains, WAITING_FOR_ORDER).rows);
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
