import { money } from '../../common/text.js';
import { totalAmounts } from '../../ledger/accounts.js';
import { fromTenThousandths, toTenThousandths } from '../../ledger/decimals.js';
import { type LedgerFile, totalOutcomes } from '../../ledger/ledger.js';

export interface Amount {
  readonly currency: string;
  /** A decimal string. */
  readonly amount: string;
}

/** The rows that share an outcome, and the money on them. */
export interface OutcomeTotal {
  /** `sale`, `return`, `kept`, or a disposition and a reason, as in `excluded:duplicate`. */
  readonly outcome: string;
  readonly rows: number;
  /** One for each currency whose sum is not 0. Returned lines count as negative. */
  readonly amounts: readonly Amount[];
}

/** Adds amounts exactly, by currency, and leaves out the sums that are 0. */
export function sumAmounts(amounts: readonly Amount[]): Amount[] {
  const sums = new Map<string, bigint>();
  for (const { currency, amount } of amounts) sums.set(currency, (sums.get(currency) ?? 0n) + toTenThousandths(amount));
  return [...sums]
    .filter(([, sum]) => sum !== 0n)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([currency, sum]) => ({ currency, amount: fromTenThousandths(sum) }));
}

export function negated(amounts: readonly Amount[]): Amount[] {
  return amounts.map(({ currency, amount }) => ({ currency, amount: fromTenThousandths(-toTenThousandths(amount)) }));
}

/** As "12.50 GBP and 3.00 EUR". */
export function amountsText(amounts: readonly Amount[]): string {
  return amounts.map(({ amount, currency }) => money(amount, currency)).join(' and ');
}

/** As ", worth 12.50 GBP", to follow a count of rows. Empty where the rows have no money on them. */
export function worth(amounts: readonly Amount[]): string {
  return amounts.length === 0 ? '' : `, worth ${amountsText(amounts)}`;
}

/** Adds up the totals that share an outcome. The outcome with the most rows comes first. */
export function sumOutcomes(totals: readonly OutcomeTotal[]): OutcomeTotal[] {
  return [...new Set(totals.map(({ outcome }) => outcome))]
    .map((outcome) => {
      const own = totals.filter((total) => total.outcome === outcome);
      const rows = own.reduce((sum, total) => sum + total.rows, 0);
      return { outcome, rows, amounts: sumAmounts(own.flatMap(({ amounts }) => amounts)) };
    })
    .sort((a, b) => b.rows - a.rows || (a.outcome < b.outcome ? -1 : 1));
}

/** What became of the rows of some files, and of their money. */
export function outcomesOf(files: readonly LedgerFile[]): OutcomeTotal[] {
  return sumOutcomes([
    ...Object.entries(totalOutcomes(files)).map(([outcome, rows]) => ({ outcome, rows, amounts: [] })),
    ...totalAmounts(files).map(({ outcome, ...amount }) => ({ outcome, rows: 0, amounts: [amount] })),
  ]);
}

/** The total of one outcome, which has no rows where the list lacks it. */
export function totalOf(totals: readonly OutcomeTotal[], outcome: string): OutcomeTotal {
  return totals.find((total) => total.outcome === outcome) ?? { outcome, rows: 0, amounts: [] };
}

/** The outcome of lines that are held in `silver_rejects` until a file brings their order. */
export const WAITING_FOR_ORDER = 'waiting:no_order';
