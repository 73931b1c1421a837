import { literals } from '../../../lake/sql.js';
import { type Columns, traitsOf } from '../../../sources/columns.js';
import { signIn } from '../../../sources/currencies.js';
import type { Kind } from '../../../sources/feed.js';
import { layoutNamed } from '../../../sources/layouts/index.js';
import { REVENUE_FIELDS } from '../../../sources/required-fields.js';
import { asQuantity, numeral } from '../../../sources/values/numbers.js';
import { asValue } from '../../../sources/values/text.js';
import { asTime, asUsualTime } from '../../../sources/values/times.js';

// The queries that read each distinct cell. Their `kinds` are the keys that lib/sources/observations.ts explains.

export const NUMBERS: readonly Kind[] = ['quantity', 'amount', 'rate', 'discount', 'factor'];

/** The kinds of field whose reading depends on no convention. */
const WORDS: readonly Kind[] = ['id', 'text', 'label', 'code', 'grams', 'centimetres', 'count'];

const DISCOUNT_FIELDS = ['discount', 'discount_rate'];

export function kindOf({ layout }: Columns, field: string): Kind {
  return layoutNamed(layout).feed.fields[field]?.kind ?? 'text';
}

export function isWordField(columns: Columns, field: string): boolean {
  return WORDS.includes(kindOf(columns, field));
}

/** Whether the quick readers alone can read a cell, under at least one convention. Null for a blank cell. */
const IS_USUAL = String.raw`CASE
  WHEN text IS NULL THEN NULL
  WHEN kind IN (${literals(WORDS)}) THEN true
  WHEN kind = 'time' THEN coalesce(${asUsualTime('text', 'dmy')}, ${asUsualTime('text', 'mdy')}) IS NOT NULL
  WHEN kind = 'quantity' THEN regexp_matches(text, '^-?\d{1,12}$')
  ELSE regexp_matches(text, '^-?(\d+|\d*[.,](\d\d?|\d{4,})|0?[.,]\d{3})$')
END`;

/** One row for each file, field and distinct text. A discount on a row with a negative quantity or price is counted apart. */
export function distinctCells(bronze: string, columns: Columns): string {
  const isNegative = ['quantity', 'unit_price']
    .filter((field) => field in columns.fields)
    .map((field) => `coalesce(starts_with(${field}, '-'), false)`);
  const isSale = `NOT (${['false', ...isNegative].join(' OR ')})`;
  const byField = Object.keys(columns.fields)
    .filter((field) => field === 'line_type' || !isWordField(columns, field))
    .map(
      (field) => `
        SELECT file, '${field}' AS field, '${kindOf(columns, field)}' AS kind, ${field} AS text,
          ${DISCOUNT_FIELDS.includes(field) ? isSale : 'true'} AS is_sale, count(*) AS rows, min(_line) AS line
        FROM ${bronze} GROUP BY ALL`,
    );
  const none = `SELECT '' AS file, '' AS field, '' AS kind, '' AS text, true AS is_sale, 0 AS rows, 0 AS line WHERE false`;
  return `SELECT *, ${IS_USUAL} AS is_usual FROM (${[none, ...byField].join(' UNION ALL ')})`;
}

/** `Credit` marks a return beside `Invoice`, but beside `Cash` it is how a sale was paid. */
export const LINE_TYPES = `
  SELECT file, CASE
    WHEN lower(trim(text)) = 'credit' THEN 'type:credit'
    WHEN regexp_matches(text, '(?i)cash|debit|card') THEN 'type:payment'
  END, rows, line, text FROM cells WHERE field = 'line_type'`;

export function timeReadings(isUsual: boolean): string {
  const read = isUsual ? asUsualTime : asTime;
  return String.raw`
    SELECT *, dmy IS NULL AND mdy IS NULL AS is_unreadable, [
      CASE
        WHEN dmy IS NOT DISTINCT FROM mdy THEN NULL
        WHEN mdy IS NULL THEN 'date:dmy'
        WHEN dmy IS NULL THEN 'date:mdy'
        ELSE 'date:either'
      END,
      CASE WHEN regexp_matches(text, '^\s*\d\d[./-]\d\d?[./-]\d\d?\b') THEN 'date:short' END,
      CASE WHEN regexp_matches(text, '^[1-3]\d[./-]\d\d?[./-]\d\d?\b') THEN 'short:' || left(text, 2) END,
      CASE WHEN dmy = mdy AND day(dmy) <> month(dmy) THEN CASE WHEN day(dmy) > 12 THEN 'day:late' ELSE 'day:early' END END
    ] AS kinds
    FROM (
      SELECT *, CASE WHEN regexp_matches(text, '^\d{4}') THEN dmy ELSE ${read('text', 'mdy')} END AS mdy
      FROM (SELECT *, ${read('text', 'dmy')} AS dmy FROM cells WHERE kind = 'time')
    )`;
}

export function numberReadings(columns: Columns, isUsual: boolean): string {
  const size = 'abs(TRY_CAST(coalesce(point, comma) AS DOUBLE))';
  // A column with a decimal mark of its own says nothing about the file's.
  const withOwnMark = ['', ...Object.keys(traitsOf(columns).decimalMarks ?? {})];
  const isDiscount = `field IN (${literals(DISCOUNT_FIELDS)}) AND ${size} > 0 AND sign = ''`;
  const isPrice = `field IN (${literals(REVENUE_FIELDS)})`;
  // A quantity may be a word, or a measure with its unit.
  const number = isUsual
    ? 'text'
    : String.raw`CASE WHEN kind = 'quantity' THEN regexp_replace(text, '(?i)\s*(kgs?|lbs?|oz|m|l|ltr)\.?\s*$', '') ELSE text END`;
  const isWord = `kind = 'quantity' AND ${asQuantity('text', { mark: '.', isUsual })} IS NOT NULL`;
  return `
    SELECT file, field, text, rows, line, point IS NULL AND comma IS NULL AND NOT (${isWord}) AS is_unreadable, [
      CASE
        WHEN point IS NOT DISTINCT FROM comma OR field IN (${literals(withOwnMark)}) THEN NULL
        WHEN comma IS NULL THEN 'number:.'
        WHEN point IS NULL THEN 'number:,'
        WHEN contains(text, ',') THEN 'number:1,234'
        ELSE 'number:1.234'
      END,
      CASE WHEN ${isDiscount} THEN CASE WHEN is_sale THEN 'discount:' ELSE 'unsold:discount:' END || CASE
        WHEN contains(text, '%') THEN '%'
        WHEN ${size} < 1 THEN 'small'
        WHEN ${size} = 1 THEN 'one'
        ELSE 'large'
      END END,
      CASE WHEN ${isDiscount} AND is_sale AND ${size} > 100 THEN 'discount:huge' END,
      CASE WHEN ${isPrice} AND ${size} IS NOT NULL AND sign <> '' THEN 'sign:' || sign END
      ${isUsual ? '' : `, CASE WHEN is_unreadable AND ${asValue('text')} IS NOT NULL THEN 'bad:' || field END`}
    ] AS kinds
    FROM (
      SELECT *, ${numeral('number', { mark: '.', isUsual })} AS point, ${numeral('number', { mark: ',', isUsual })} AS comma,
        ${signIn('text')} AS sign
      FROM (SELECT *, ${number} AS number FROM cells WHERE kind IN (${literals(NUMBERS)}))
    )`;
}
