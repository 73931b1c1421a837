import { addAmounts, fromTenThousandths, toTenThousandths } from './decimals.js';

// What silver found in one month of one file. Amounts are decimal strings, so that none is ever rounded.

/** The money on the rows that share an outcome and a currency. */
export interface OutcomeAmount {
  /** A key of `Outcomes`. */
  readonly outcome: string;
  readonly currency: string;
  /** Positive for sold lines and negative for returned ones, also where they were set aside. */
  readonly amount: string;
}

/** The totals that a file may carry. All but `totals_row` are named after the field that holds them. */
export type CheckName = 'line_total' | 'order_subtotal' | 'order_total' | 'totals_row';

/** A comparison of the lake with totals that the file carries. */
export interface Check {
  readonly name: CheckName;
  readonly currency: string;
  /** Lines for `line_total`, orders for `order_subtotal` and `order_total`, and 1 for `totals_row`. */
  readonly compared: number;
  readonly agreed: number;
  /** The sum of the file's totals. */
  readonly fileAmount: string;
  /** The same sum, worked out from the lines as the lake reads them. */
  readonly lakeAmount: string;
  /** The first few lines of the file that disagree. */
  readonly lines: readonly number[];
}

/** Rows on which silver made an assumption that changes money, or could not decide. */
export interface Finding {
  /** The code of the message that reports it. */
  readonly code: string;
  /** What tells findings with one code apart, such as the unknown status word. Empty where nothing does. */
  readonly subject: string;
  readonly currency: string;
  /** Rows or orders, by the code. */
  readonly count: number;
  /** The amount at stake. */
  readonly amount: string;
  /** The first line of the file that it applies to, and that line's order number. */
  readonly line: number;
  readonly order: string | null;
}

export interface Account {
  readonly amounts: OutcomeAmount[];
  readonly checks: Check[];
  readonly findings: Finding[];
}

interface Accounted {
  readonly accounts?: Readonly<Record<string, Account>> | undefined;
}

/** How many lines at fault a check names. */
export const LINES_NAMED = 5;

/** A totals row is rounded to cents. */
const TOTALS_TOLERANCE = 100n;

function accountsOf(files: readonly Accounted[]): Account[] {
  return files.flatMap(({ accounts = {} }) => Object.values(accounts));
}

/** Merges the entries that share a key, and sorts them by it. */
function mergeBy<Entry>(
  entries: readonly Entry[],
  keyOf: (entry: Entry) => string[],
  merge: (a: Entry, b: Entry) => Entry,
): Entry[] {
  const merged = new Map<string, Entry>();
  for (const entry of entries) {
    const key = JSON.stringify(keyOf(entry));
    const earlier = merged.get(key);
    merged.set(key, earlier ? merge(earlier, entry) : entry);
  }
  return [...merged].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

/** Adds accounts together. Each outcome, check and finding is in the result once for each currency. */
export function mergeAccounts(accounts: readonly Account[]): Account {
  return {
    amounts: mergeBy(
      accounts.flatMap(({ amounts }) => amounts),
      ({ outcome, currency }) => [outcome, currency],
      (a, b) => ({ ...a, amount: addAmounts(a.amount, b.amount) }),
    ),
    checks: mergeBy(
      accounts.flatMap(({ checks }) => checks),
      ({ name, currency }) => [name, currency],
      (a, b) => ({
        ...a,
        compared: a.compared + b.compared,
        agreed: a.agreed + b.agreed,
        fileAmount: addAmounts(a.fileAmount, b.fileAmount),
        lakeAmount: addAmounts(a.lakeAmount, b.lakeAmount),
        lines: [...a.lines, ...b.lines].sort((x, y) => x - y).slice(0, LINES_NAMED),
      }),
    ),
    findings: mergeBy(
      accounts.flatMap(({ findings }) => findings),
      ({ code, subject, currency }) => [code, subject, currency],
      (a, b) => ({ ...(a.line <= b.line ? a : b), count: a.count + b.count, amount: addAmounts(a.amount, b.amount) }),
    ),
  };
}

/** The money of some files, by outcome and currency. */
export function totalAmounts(files: readonly Accounted[]): OutcomeAmount[] {
  return mergeAccounts(accountsOf(files)).amounts;
}

/** The findings of some files. Give one file where the lines are to be shown. */
export function totalFindings(files: readonly Accounted[]): Finding[] {
  return mergeAccounts(accountsOf(files)).findings;
}

/** A file's checks over all its months, one for each kind of total and currency. */
export function totalChecks(file: Accounted): Check[] {
  const { checks, amounts } = mergeAccounts(accountsOf([file]));
  const parts = checks.filter(({ name }) => name === 'totals_row');
  return [...checks.filter(({ name }) => name !== 'totals_row'), ...checkTotalsRow(parts, amounts)];
}

/**
 * A totals row can be judged only once all the months are added up: the undated rows bring the file's amount, and each
 * month brings a part of the lake's. The row may or may not count cancelled lines. A total of several currencies means
 * nothing, and is not compared.
 */
function checkTotalsRow(parts: readonly Check[], amounts: readonly OutcomeAmount[]): Check[] {
  const stated = parts.find(({ compared }) => compared > 0);
  const [summed, ...otherCurrencies] = parts.filter(({ lakeAmount }) => toTenThousandths(lakeAmount) !== 0n);
  if (!stated || !summed || otherCurrencies.length > 0) return [];
  const cancelled = amounts.find(
    ({ outcome, currency }) => outcome === 'excluded:cancelled' && currency === summed.currency,
  );
  const all = toTenThousandths(summed.lakeAmount);
  const agreeing = [all, all - toTenThousandths(cancelled?.amount ?? '0')].find((amount) => {
    const difference = amount - toTenThousandths(stated.fileAmount);
    return -TOTALS_TOLERANCE <= difference && difference <= TOTALS_TOLERANCE;
  });
  return [
    {
      ...stated,
      currency: summed.currency,
      compared: 1,
      agreed: agreeing === undefined ? 0 : 1,
      lakeAmount: fromTenThousandths(agreeing ?? all),
      lines: agreeing === undefined ? stated.lines : [],
    },
  ];
}
