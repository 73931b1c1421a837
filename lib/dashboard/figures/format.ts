import type { Dashboard, Rule } from '../data.js';
import type { Selection } from './selection.js';

const formatter = (options: Intl.NumberFormatOptions): ((value: number) => string) =>
  new Intl.NumberFormat('en', options).format;

export const count = formatter({ maximumFractionDigits: 0 });

export const ratio = formatter({ minimumFractionDigits: 2, maximumFractionDigits: 2 });

export const shortCount = formatter({ notation: 'compact', maximumSignificantDigits: 3 });

export const wholePercent = formatter({ style: 'percent' });

const tenths = formatter({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 });

/** Never rounds a small share down to 0%, or a large one up to 100%. */
export function percent(share: number): string {
  if (share > 0 && share < 0.0005) return '<0.1%';
  return share >= 0.9995 && share < 1 ? '>99.9%' : tenths(share);
}

export const tablePercent = formatter({ style: 'percent', minimumFractionDigits: 2, maximumFractionDigits: 2 });

export const finePercent = formatter({ style: 'percent', maximumSignificantDigits: 3 });

export const times = (lift: number): string => String(Number(lift.toFixed(lift < 10 ? 1 : 0)));

export const counted = (value: number, noun: string): string => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

/** Formats ten-thousandths with four decimals, as the lake prints money. */
export function decimal(amount: number): string {
  const digits = String(BigInt(Math.abs(Math.round(amount)))).padStart(5, '0');
  return `${amount < 0 ? '-' : ''}${digits.slice(0, -4)}.${digits.slice(-4)}`;
}

export interface AmountFormats {
  /** For a card, a table or a tooltip. */
  full(amount: number): string;
  /** For a label or a sentence. */
  whole(amount: number): string;
  /** For an axis. */
  short(amount: number): string;
}

/** Each format takes ten-thousandths. */
export function moneyFormats(currency: string): AmountFormats {
  const style: Intl.NumberFormatOptions =
    currency !== 'XXX' && /^[A-Z]{3}$/.test(currency)
      ? { style: 'currency', currency }
      : { minimumFractionDigits: 2, maximumFractionDigits: 2 };
  const from = (options: Intl.NumberFormatOptions): ((amount: number) => string) => {
    const { format } = new Intl.NumberFormat('en', { ...style, ...options });
    // Passing text makes Intl round the exact decimal. A double could round the other way.
    return (amount) => format(decimal(amount) as `${number}`);
  };
  const full = from({});
  const whole = from({ minimumFractionDigits: 0, maximumFractionDigits: 0 });
  return {
    full,
    whole: (amount) => (Math.abs(amount) < 1e6 ? full(amount) : whole(amount)),
    short: from({ notation: 'compact', maximumSignificantDigits: 3 }),
  };
}

/** How the page names and formats sales: as revenue, or as units if the files have no prices. */
export interface SalesFormat extends AmountFormats {
  readonly name: 'Revenue' | 'Units';
  readonly netName: string;
  /** The name, within a sentence. */
  readonly noun: string;
  /** The kind of a table's column. */
  readonly kind: 'money' | 'count';
}

function revenueFormat(currency: string): SalesFormat {
  return { name: 'Revenue', netName: 'Net revenue', noun: 'revenue', kind: 'money', ...moneyFormats(currency) };
}

const UNITS_FORMAT: SalesFormat = {
  name: 'Units',
  netName: 'Net units',
  noun: 'units',
  kind: 'count',
  full: count,
  whole: (units) => counted(units, 'unit'),
  short: shortCount,
};

export function salesFormatOf({ data, filter, hasPrices }: Selection): SalesFormat {
  return hasPrices ? revenueFormat(data.names.currency[filter.currency]!) : UNITS_FORMAT;
}

/** Names the sales that rankings go by, within a sentence. */
export const basisNoun = ({ filter }: Selection, { noun }: SalesFormat): string =>
  filter.isNet ? `net ${noun}` : noun;

/** Formats a change with its sign. */
export function signed(change: number, format: (amount: number) => string): string {
  return `${change > 0 ? '+' : change < 0 ? '−' : ''}${format(Math.abs(change))}`;
}

/** @param names The names of the rule's products or categories, by their index. */
export function ruleSentence(names: readonly string[], { antecedent, consequent, confidence, lift }: Rule): string {
  const given = antecedent.map((item) => names[item]).join(' and ');
  return `${wholePercent(confidence)} of orders with ${given} also have ${names[consequent]}, ${times(lift)} times the usual rate.`;
}

/** Says whether a model put the products of a category there. */
export function categoryOrigin({ inferred }: Dashboard, name: string): string | undefined {
  const category = inferred.categories.find((other) => other.name === name);
  return category && (category.isWhole ? 'model-labelled' : 'partly model-labelled');
}

export const withOrigin = (name: string, origin: string | false | undefined): string =>
  origin ? `${name} (${origin})` : name;

/** Turns a code such as `free_item` into a label. */
export function humanize(code: string): string {
  return code.charAt(0).toUpperCase() + code.slice(1).replaceAll('_', ' ');
}
