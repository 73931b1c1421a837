import { CURRENCY_SIGN } from '../currencies.js';
import type { DecimalMark } from '../values/numbers.js';

// Quick readers for the cells of a sample. They only have to tell what a column is: the SQL in ../values reads the data.

const BLANK = /^(?:null|n\/a|#n\/a|na|<na>|none|nil|nat|\\n|[-–—]{1,2})?$/i;

/** The cell without surrounding spaces, or empty where it stands for no value. */
export function cleanCell(cell: string): string {
  const text = cell.trim();
  return text.length <= 4 && (BLANK.test(text) || text === 'nan' || text === 'NaN') ? '' : text;
}

const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;

const DECORATION = new RegExp(
  String.raw`[A-Z]{1,2} \$|${CURRENCY_SIGN}|[%()+\s'’]|(?<=[\d ])(?:kgs?|lbs?|oz|ltr)$`,
  'gu',
);

const NUMERALS: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^(?:(?:[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|\d+)(?:\.\d*)?|\.\d+|\d(?:\.\d+)?e-?\d\d?)$/i,
  ',': /^(?:(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+)(?:,\d*)?|,\d+|\d(?:,\d+)?e-?\d\d?)$/i,
};

/** Undefined where the text is no number with that decimal mark. */
export function readNumber(text: string, mark: DecimalMark): number | undefined {
  if (mark === '.' && PLAIN_NUMBER.test(text)) return Number(text);
  if (text.length > 40 || !/\p{Nd}/u.test(text)) return undefined;
  const signed = text
    .normalize('NFKC')
    .replace(/(\d[.,])[-–—]+/, '$1')
    .replace(DECORATION, '');
  const digits = signed.replace(/^[-−–]|-$/, '');
  if (!NUMERALS[mark].test(digits)) return undefined;
  const size = Number(mark === '.' ? digits.replaceAll(',', '') : digits.replaceAll('.', '').replace(',', '.'));
  return digits !== signed || text.includes('(') ? -size : size;
}

const WEEKDAY = String.raw`(?:\p{L}{3,9}\.?,? )?`;
const MONTH = String.raw`(?:j[aäu]|f[eé]|m[aäre]|a[pvbugo]|se|o[cktu]|no|d[eéi]|ene|g[ei]|lu)\p{L}{0,8}`;
const GAP = '(?:[ ,./-]| de )';

const DATE = new RegExp(
  `^${WEEKDAY}(?:${[
    String.raw`(?:19|20)\d\d[ ./年-]+(?:\d\d?|${MONTH})[ ./月-]+\d\d?(?!\d)`,
    String.raw`[0-3]?\d[ ./-]+[0-3]?\d[ ./-]+(?:19|20)?\d\d(?!\d)`,
    String.raw`\d\d?(?:st|nd|rd|th|er)?${GAP}*${MONTH}${GAP}*(?:19|20)?\d\d(?!\d)`,
    String.raw`${MONTH}${GAP}*\d\d?(?:st|nd|rd|th)?${GAP}+(?:19|20)?\d\d(?!\d)`,
  ].join('|')})(?![-/]\\d)`,
  'iu',
);

/** A date that is written out, with or without a time. */
export function isDate(text: string): boolean {
  return DATE.test(text) && !/^(?:1899|1900)-/.test(text);
}

/** A number that can stand for a date: `20240315`, Excel's day number, or the seconds or milliseconds since 1970. */
export function isDateNumber(text: string): boolean {
  return /^(?:(?:19|20)\d\d[01]\d[0-3]\d(?:[T ]?\d{6}Z?| .*)?|[2-6]\d{4}(?:[.,]\d+)?|1\d{9}(?:\d{3})?(?:[.,]\d+)?)$/.test(
    text,
  );
}

/** The date of a cell without its time of day. */
export function dayOf(text: string): string {
  return DATE.exec(text)?.[0] ?? text;
}

/** Whether a date has a time of day other than midnight. */
export function hasClock(text: string): boolean {
  const time = text.slice(dayOf(text).length);
  return /\d[:.h]\d/.test(time) && !/^\D*(?:0?0[:.]00(?:[:.]0+)*(?![:.]?\d)|12:00(?::00)? ?AM)/i.test(time);
}

/** A time of day that is written out, such as `09:05` or `9 PM`. */
export function isClock(text: string): boolean {
  return /^(?:(?:1899|1900)-\d\d-\d\d[ T])?\d\d?(?:[:h][0-5]\d|\s?[ap]\.?m)/i.test(text);
}

/** A number that can stand for a time of day: `18.3`, Excel's fraction of a day, or `1830`. */
export function isClockNumber(text: string): boolean {
  return /^(?:0?[.,]\d+|(?:[01]?\d|2[0-3])(?:[.,][0-5]\d?|(?:[0-5]\d){1,2})?)$/.test(text);
}
