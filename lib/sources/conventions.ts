import { type Columns, headerKey, traitsOf } from './columns.js';
import { layoutNamed } from './layouts/index.js';
import { cite, type Observation, type Observations } from './observations.js';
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

/** The parts of a file's ledger entry from which its conventions are decided. */
export interface FormatEvidence {
  readonly clues: Observations;
  readonly columns: Columns;
  readonly delimiter: string;
}

/** What a file's own cells say about one convention. */
export interface Assessment<Value> {
  /** Absent where the file leaves the convention open. */
  readonly value?: Value;
  /** The cell that shows the value, or that causes the doubt. Absent where every value gives the same rows. */
  readonly why?: string;
  /** The value is only the likeliest, so a setting overrides it. */
  readonly isHint?: boolean;
  /** The file has evidence for two values, and loses rows under either. */
  readonly isConflicting?: boolean;
}

function assessDateOrder({ clues, columns }: FormatEvidence): Assessment<DateOrder> {
  const { 'date:dmy': dmy, 'date:mdy': mdy, 'date:either': either } = clues;
  if (dmy && mdy) {
    const why = `its dates disagree: ${cite(dmy)} has the day first, and ${cite(mdy)} the month`;
    return { isConflicting: true, why };
  }
  if (dmy) return { value: 'dmy', why: cite(dmy) };
  if (mdy) return { value: 'mdy', why: cite(mdy) };
  if (!either) return { value: 'dmy' };
  // A spreadsheet may have saved the export again in another order, so the layout's order is only a hint.
  const usual = layoutNamed(columns.layout).dateOrder;
  if (usual) return { value: usual, why: `the ${columns.layout} layout`, isHint: true };
  return { why: `its dates are ambiguous: ${cite(either)} could have the day or the month first` };
}

/** A form that is outnumbered this many times is a slip in a few cells, whose rows are then rejected. */
const OUTNUMBERED = 20;

const outnumbers = (common: Observation, rare: Observation | undefined): boolean =>
  common.rows >= OUTNUMBERED * (rare?.rows ?? 0);

function assessDecimalMark({ clues, delimiter }: FormatEvidence): Assessment<DecimalMark> {
  const { 'number:.': point, 'number:,': comma } = clues;
  if (point && outnumbers(point, comma)) return { value: '.', why: cite(point) };
  if (comma && outnumbers(comma, point)) return { value: ',', why: cite(comma) };
  if (point && comma) {
    const why = `its numbers disagree: ${cite(point)} has a decimal point, and ${cite(comma)} a decimal comma`;
    return { isConflicting: true, why };
  }
  // Software that writes decimal commas seldom splits its columns by commas.
  const pointed = clues['number:1.234'];
  if (pointed && delimiter === ',' && !clues['number:1,234']) return { value: '.', why: cite(pointed), isHint: true };
  const either = clues['number:1,234'] ?? pointed;
  return either
    ? { why: `its numbers are ambiguous: ${cite(either)} could have decimals or thousands` }
    : { value: '.' };
}

const DISCOUNT_SIZES = ['small', 'large', 'one'];

function assessDiscounts({ clues, columns }: FormatEvidence): Assessment<Conventions['discountAs']> {
  // Rows that are no sales count only where no sale has a discount.
  const prefix = DISCOUNT_SIZES.some((size) => clues[`discount:${size}`]) ? 'discount:' : 'unsold:discount:';
  const [small, large, one] = DISCOUNT_SIZES.map((size) => clues[`${prefix}${size}`]);
  const bare = small ?? large ?? one;
  if (!bare) return { value: 'amount' };
  if (columns.traits?.discountAs) return { value: columns.traits.discountAs, why: "the file's own totals" };
  const known = traitsOf(columns).discountAs;
  if (known) return { value: known, why: `the ${columns.layout} layout` };

  const { discount, discount_rate: rate, line_total: total } = columns.fields;
  const header = columns.names[rate ?? discount ?? -1] ?? '';
  const under = (cell: Observation): string => `${cite(cell)} under ${JSON.stringify(header)}`;
  const why = under(large ?? bare);
  const hint = (value: Conventions['discountAs']): Assessment<typeof value> => ({ value, why, isHint: true });
  const doubt = (options: string): Assessment<never> => ({
    why: `its discounts are ambiguous: ${why} could be ${options}`,
  });
  const likely = columns.likelyDiscountAs;
  if (likely === 'fraction' && small && outnumbers(small, large)) return { ...hint(likely), why: under(small) };
  if (likely === 'percent' && !clues['discount:huge']) return hint(likely);
  if (rate !== undefined) {
    if (large || !small) return hint('percent');
    return headerKey(header).includes('rate') ? hint('fraction') : doubt('a percentage or a fraction');
  }
  if (headerKey(header).includes('amount')) return hint('amount');
  // With a line total the discount changes no revenue, which is no reason to hold the file back.
  if (total !== undefined) return hint(small && !large ? 'fraction' : 'amount');
  if (clues['discount:%']) return doubt('an amount or a percentage');
  return large || !small ? hint('amount') : doubt('an amount or a fraction');
}

interface ConventionRules<Value> {
  readonly assess: (file: FormatEvidence) => Assessment<Value>;
  readonly flag: string;
  /** What the convention applies to, for messages. */
  readonly subject: string;
  /** What each value means, to follow "are read". */
  readonly meanings: Readonly<Record<Value & string, string>>;
  /** By value, the kind of observed cell that cannot be read under it. */
  readonly cannotRead: Readonly<Partial<Record<Value & string, string>>>;
}

export const CONVENTIONS: { readonly [Name in Convention]: ConventionRules<Conventions[Name]> } = {
  dateOrder: {
    assess: assessDateOrder,
    flag: '--date-order',
    subject: 'dates',
    meanings: { dmy: 'day first', mdy: 'month first' },
    cannotRead: { dmy: 'date:mdy', mdy: 'date:dmy' },
  },
  decimalMark: {
    assess: assessDecimalMark,
    flag: '--decimal-mark',
    subject: 'numbers',
    meanings: { '.': 'with a decimal point', ',': 'with a decimal comma' },
    cannotRead: { '.': 'number:,', ',': 'number:.' },
  },
  discountAs: {
    assess: assessDiscounts,
    flag: '--discount-as',
    subject: 'discounts',
    meanings: { amount: 'as amounts', percent: 'as percentages', fraction: 'as fractions' },
    cannotRead: { fraction: 'discount:large', percent: 'discount:huge' },
  },
};

export const CONVENTION_NAMES = Object.keys(CONVENTIONS) as Convention[];

/** Why a setting cannot be applied to a file: too many rows would be unreadable. Undefined where it can, or is not needed. */
export function whyUnusable<Name extends Convention>(
  name: Name,
  setting: Conventions[Name] | undefined,
  file: FormatEvidence & { readonly rows: number },
  maxUnreadable: number,
): string | undefined {
  if (!setting) return undefined;
  const { assess, subject, meanings, cannotRead } = CONVENTIONS[name];
  const { value, isHint } = assess(file);
  const lost = file.clues[cannotRead[setting] ?? ''];
  if ((value && !isHint) || !lost || lost.rows <= maxUnreadable * file.rows) return undefined;
  return `"${name}" is set to "${setting}", but most of its ${subject} cannot be read ${meanings[setting]}, such as ${cite(lost)}`;
}

/** How a convention was decided for a file. */
export interface Decision<Value> {
  readonly value: Value;
  readonly from: 'file' | 'setting' | 'other files' | 'no need';
}

export type Decisions = { [Name in Convention]?: Decision<Conventions[Name]> };

/** Undefined while a convention is still open. */
export function conventionsOf({ dateOrder, decimalMark, discountAs }: Decisions): Conventions | undefined {
  if (!dateOrder || !decimalMark || !discountAs) return undefined;
  return { dateOrder: dateOrder.value, decimalMark: decimalMark.value, discountAs: discountAs.value };
}

/** Why a file waits, and how to end the wait. */
export function describeDoubt(file: FormatEvidence & { readonly decisions: Decisions }, action = 'Run again'): string {
  return CONVENTION_NAMES.flatMap((name) => {
    const { assess, flag, meanings } = CONVENTIONS[name];
    const { value, why } = assess(file);
    if (file.decisions[name] || value) return [];
    const choices = Object.keys(meanings).map((choice) => `${flag} ${/\w/.test(choice) ? choice : `"${choice}"`}`);
    return `${why}. ${action} with ${choices.join(' or ')}, or set "${name}" in the config.`;
  }).join(' Also, ');
}
