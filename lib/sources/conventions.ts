import { type Columns, headerKey, traitsOf } from './columns.js';
import type { DecimalMark } from './values/numbers.js';
import type { DateOrder } from './values/times.js';

/** What has to be decided once for a whole file. Each is also the name of the setting that decides it. */
export interface Conventions {
  readonly dateOrder: DateOrder;
  readonly decimalMark: DecimalMark;
  /** What a discount with no percent sign is. */
  readonly discountAs: 'amount' | 'percent' | 'fraction';
}

export type Convention = keyof Conventions;

/** The first cell of a kind, and how many there are. */
export interface Clue {
  readonly line: number;
  readonly text: string;
  readonly rows: number;
}

/**
 * By kind of cell:
 * - `date:dmy`, `date:mdy`: readable in that order only. `date:either`: as two different days. `date:short`: no century.
 * - `short:24` and so on: a date with no century that starts with that number.
 * - `day:early`, `day:late`: a date that reads alike in both orders, on a day up to the 12th, or after it.
 * - `type:credit`, `type:payment`: a line type of `Credit`, or one that is a means of payment.
 * - `number:.`, `number:,`: readable with that decimal mark only. `number:1.234`, `number:1,234`: as two numbers.
 * - `discount:small`, `discount:one`, `discount:large`: with no percent sign; below, at and above 1. `discount:%`: with one.
 * - `unusual:time`, `unusual:number`: in a form that needs the slower readers.
 * - `sign:£` and so on: a currency sign.
 */
export type Clues = Readonly<Record<string, Clue | undefined>>;

export function mergeClues(parts: readonly Clues[]): Clues {
  const merged: Record<string, Clue> = {};
  for (const [kind, clue] of parts.flatMap(Object.entries<Clue | undefined>)) {
    if (!clue) continue;
    const other = merged[kind];
    merged[kind] = { ...(other && other.line < clue.line ? other : clue), rows: clue.rows + (other?.rows ?? 0) };
  }
  return Object.fromEntries(Object.entries(merged).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export interface Witness {
  readonly clues: Clues;
  readonly columns: Columns;
  readonly delimiter: string;
}

/** What a file says of a convention. */
export interface Verdict<Value> {
  /** Absent where the file leaves it open. */
  readonly value?: Value;
  /** The cell that shows the value, or the doubt. Absent where any value gives the same rows. */
  readonly why?: string;
  /** The value is only the likeliest, so a setting overrides it. */
  readonly isHint?: boolean;
  /** It has evidence for two values, and loses rows under either. */
  readonly isTorn?: boolean;
}

const cite = ({ text, line }: Clue): string => `${JSON.stringify(text)} on line ${line}`;

function dateOrder({ clues }: Witness): Verdict<DateOrder> {
  const [dmy, mdy, either] = [clues['date:dmy'], clues['date:mdy'], clues['date:either']];
  if (dmy && mdy) {
    return { isTorn: true, why: `its dates disagree: ${cite(dmy)} has the day first, and ${cite(mdy)} the month` };
  }
  if (dmy) return { value: 'dmy', why: cite(dmy) };
  if (mdy) return { value: 'mdy', why: cite(mdy) };
  return either
    ? { why: `its dates are ambiguous: ${cite(either)} could have the day or the month first` }
    : { value: 'dmy' };
}

/** A mark outvoted by this much is a slip in a few cells, which are then rejected. */
const OUTVOTED = 20;

function decimalMark({ clues, delimiter }: Witness): Verdict<DecimalMark> {
  const [point, comma] = [clues['number:.'], clues['number:,']];
  if (point && point.rows >= OUTVOTED * (comma?.rows ?? 0)) return { value: '.', why: cite(point) };
  if (comma && comma.rows >= OUTVOTED * (point?.rows ?? 0)) return { value: ',', why: cite(comma) };
  if (point && comma) {
    return {
      isTorn: true,
      why: `its numbers disagree: ${cite(point)} has a decimal point, and ${cite(comma)} a decimal comma`,
    };
  }
  // Software that writes decimal commas seldom splits its columns by commas.
  const pointed = clues['number:1.234'];
  if (pointed && delimiter === ',' && !clues['number:1,234']) return { value: '.', why: cite(pointed), isHint: true };
  const either = clues['number:1,234'] ?? pointed;
  return either
    ? { why: `its numbers are ambiguous: ${cite(either)} could have decimals or thousands` }
    : { value: '.' };
}

function discountAs({ clues, columns }: Witness): Verdict<Conventions['discountAs']> {
  const [small, large, signed] = [clues['discount:small'], clues['discount:large'], clues['discount:%']];
  const bare = small ?? large ?? clues['discount:one'];
  const { discount, discount_rate: rate, line_total: total } = columns.fields;
  const header = columns.names[rate ?? discount ?? -1] ?? '';
  const known = traitsOf(columns).discountAs;
  if (!bare) return { value: 'amount' };
  if (known) return { value: known, why: `the ${columns.layout} layout` };
  const why = `${cite(large ?? bare)} under ${JSON.stringify(header)}`;
  const hint = (value: Conventions['discountAs']): Verdict<typeof value> => ({ value, why, isHint: true });
  const doubt = (options: string): Verdict<never> => ({
    why: `its discounts are ambiguous: ${why} could be ${options}`,
  });
  if (rate !== undefined) {
    if (large || !small) return hint('percent');
    return headerKey(header).includes('rate') ? hint('fraction') : doubt('a percentage or a fraction');
  }
  if (headerKey(header).includes('amount')) return hint('amount');
  // With a line total the discount changes no revenue, which is no reason to hold the file back.
  if (total !== undefined) return hint(small && !large ? 'fraction' : 'amount');
  if (signed) return doubt('an amount or a percentage');
  return large || !small ? hint('amount') : doubt('an amount or a fraction');
}

interface Rules<Value> {
  readonly judge: (file: Witness) => Verdict<Value>;
  readonly flag: string;
  /** What each value means, to follow "are read". */
  readonly meanings: Readonly<Record<Value & string, string>>;
  readonly subject: string;
}

export const CONVENTIONS: { readonly [Name in Convention]: Rules<Conventions[Name]> } = {
  dateOrder: {
    judge: dateOrder,
    flag: '--date-order',
    subject: 'dates',
    meanings: { dmy: 'day first', mdy: 'month first' },
  },
  decimalMark: {
    judge: decimalMark,
    flag: '--decimal-mark',
    subject: 'numbers',
    meanings: { '.': 'with a decimal point', ',': 'with a decimal comma' },
  },
  discountAs: {
    judge: discountAs,
    flag: '--discount-as',
    subject: 'discounts',
    meanings: { amount: 'as amounts', percent: 'as percentages', fraction: 'as fractions' },
  },
};

export const CONVENTION_NAMES = Object.keys(CONVENTIONS) as Convention[];

/** How a convention was decided for a file. */
export interface Decision<Value> {
  readonly value: Value;
  readonly from: 'file' | 'setting' | 'other files' | 'no need';
}

export type Decisions = { [Name in Convention]?: Decision<Conventions[Name]> };

/** Undefined while one is still open. */
export function conventionsOf({ dateOrder, decimalMark, discountAs }: Decisions): Conventions | undefined {
  return (
    dateOrder &&
    decimalMark &&
    discountAs && { dateOrder: dateOrder.value, decimalMark: decimalMark.value, discountAs: discountAs.value }
  );
}

/** Why a file waits, and how to end the wait. */
export function describeDoubt(file: Witness & { readonly decisions: Decisions }, action = 'Run again'): string {
  return CONVENTION_NAMES.flatMap((name) => {
    const { judge, flag, meanings } = CONVENTIONS[name];
    const verdict = judge(file);
    if (file.decisions[name] || verdict.value) return [];
    const choices = Object.keys(meanings).map((value) => `${flag} ${/\w/.test(value) ? value : `"${value}"`}`);
    return `${verdict.why}. ${action} with ${choices.join(' or ')}, or set "${name}" in the config.`;
  }).join(' Also, ');
}
