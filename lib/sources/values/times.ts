import { literal } from '../../lake/sql.js';
import { letting, plainCharacters, type Rule, rewritten, SPACE, trimmed } from './text.js';

export type DateOrder = 'dmy' | 'mdy';

export const DATE_ORDERS: readonly DateOrder[] = ['dmy', 'mdy'];

/** How each month's name starts, without accents, in English, German, French, Spanish, Italian, Dutch and Portuguese. */
const MONTHS = [
  'jan|ene|gen',
  'fe[bv]',
  'mar|mrz|mrt|maa|mae',
  'a[pvb]r',
  'ma[yigj]|mei',
  'jun|juin|giu',
  'jul|juil|lug',
  'aug|aou|ago',
  'se[pt]',
  'o[cktu]t',
  'nov',
  'de[cz]|dic',
];

const NAME = '([a-z]{3,10})';
const GAP = '(?:[ ,./-]| de )';
const YEAR = String.raw`(\d{4}|\d\d)`;

/** Each turns the date at the start of the text into `year|month|day|`, and leaves the time after it. */
function dateRules(order: DateOrder): Rule[] {
  const raw = String.raw;
  return [
    [raw`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? `, ''],
    [raw`^([a-z. ]*\d\d?)(st|nd|rd|th|er)\b`, raw`\1`],
    [raw`^(\d\d?)[ ./-]+(\d\d?)[ ./-]+${YEAR}\b`, order === 'dmy' ? raw`\3|\2|\1|` : raw`\3|\1|\2|`],
    [raw`^(\d{4})[ ./年-]+(\d\d?|[a-z]{3,10})[ ./月-]+(\d\d?)日?`, raw`\1|\2|\3|`],
    [raw`^(\d\d?)${GAP}*${NAME}${GAP}*${YEAR}\b`, raw`\3|\2|\1|`],
    [raw`^${NAME}${GAP}*(\d\d?)${GAP}+${YEAR}\b`, raw`\3|\1|\2|`],
    [raw`^(\d{4})(\d\d)(\d\d)(?:[t ]?(\d\d)(\d\d)(\d\d)(z?))$`, raw`\1|\2|\3|\4:\5:\6\7`],
    [raw`^(\d{4})(\d\d)(\d\d)($| )`, raw`\1|\2|\3|`],
  ];
}

const CLOCK = String.raw`(\d\d?)(?:[:.h]([0-5]\d)(?:[:.]([0-5]\d)(?:[.,](\d{1,6})\d*)?)?|( ?[ap]\.? ?m))(?: ?([ap])\.? ?m)?\.?(?: uhr)?`;
const ZONE = String.raw`(?: ?(z|utc|gmt))?(?: ?([+-])(\d\d?):?([0-5]\d)?)?(?: [a-z]{1,3}[ds]?t)?`;
const PARTS = 'year month day hour minute second fraction half1 half2 utc sign zone_hours zone_minutes'.split(' ');

function inZone(utc: string, timeZone: string | undefined): string {
  return timeZone ? `timezone(${literal(timeZone)}, timezone('UTC', ${utc}))` : utc;
}

/** Excel's time of day. `0.5` and `0.75` are taken for noon and 18:00, but `0.30` for 00:30. */
const DAY_FRACTION = String.raw`^0?[.,](\d|[27]5|[6-9]\d|\d{3,})$`;

/** One of `PARTS` as a number, from a struct named `p`. It is 0 where the text has no such part. */
const partNumber = (part: string): string => `coalesce(TRY_CAST(p.${part} AS INTEGER), 0)`;

/** The hour on a 24-hour clock, from a struct named `p`. */
const HOUR = `CASE
  WHEN p.half1 || p.half2 = '' THEN CASE WHEN ${partNumber('hour')} < 24 THEN ${partNumber('hour')} END
  WHEN ${partNumber('hour')} <= 12 THEN ${partNumber('hour')} % 12 + CASE WHEN contains(p.half1 || p.half2, 'p') THEN 12 ELSE 0 END
END`;

function fromParts(timeZone: string | undefined): string {
  const year = `${partNumber('year')} + CASE WHEN length(p.year) = 4 THEN 0 WHEN p.year < '69' THEN 2000 ELSE 1900 END`;
  const names = MONTHS.map((starts, index) => `WHEN regexp_matches(p.month, '^(${starts})') THEN ${index + 1}`);
  const month = `coalesce(TRY_CAST(p.month AS INTEGER), CASE ${names.join(' ')} END)`;
  const local = `TRY_CAST(
    (${year}) || '-' || ${month} || '-' || p.day || ' ' || ${HOUR} || ':' || ${partNumber('minute')} || ':' || ${partNumber('second')}
      || '.' || p.fraction || '0'
    AS TIMESTAMP)`;
  if (!timeZone) return local;
  const offset = `to_minutes((${partNumber('zone_hours')} * 60 + ${partNumber('zone_minutes')}) * CASE WHEN p.sign = '-' THEN -1 ELSE 1 END)`;
  return letting(
    'wall',
    local,
    `CASE WHEN p.utc || p.sign = '' THEN wall ELSE ${inZone(`wall - ${offset}`, timeZone)} END`,
  );
}

/** Every other form: month names, short years, AM and PM, offsets, Excel's day numbers, and seconds since 1970. */
function asUnusualTime(cell: string, order: DateOrder, timeZone: string | undefined): string {
  const text = `regexp_replace(lower(strip_accents(${plainCharacters(cell)})), '${SPACE}+', ' ', 'g')`;
  const pattern = String.raw`^((?:19|20)?\d\d)\|(\w+)\|(\d+)\|(?:(?:[t ,._-]|at )*${CLOCK}${ZONE}|\.?)$`;
  const parts = `regexp_extract(${rewritten('t', dateRules(order))}, '${pattern}', ['${PARTS.join("', '")}'])`;
  const number = `TRY_CAST(replace(t, ',', '.') AS DOUBLE)`;
  const since1970 = (millis: number): string =>
    inZone(`make_timestamp(CAST(round(${number} * ${millis}) AS BIGINT) * 1000)`, timeZone);
  return letting(
    't',
    text,
    String.raw`CASE
      WHEN regexp_matches(t, '^[2-6]\d{4}([.,]\d+)?$') THEN TIMESTAMP '1899-12-30' + to_seconds(round(${number} * 86400))
      WHEN regexp_matches(t, '^([6-9]|[1-3]\d)\d{8}([.,]\d+)?$') THEN ${since1970(1000)}
      WHEN regexp_matches(t, '^([6-9]|[1-3]\d)\d{11}([.,]0+)?$') THEN ${since1970(1)}
      ELSE ${letting('p', parts, fromParts(timeZone))}
    END`,
  );
}

/** Numbers with a four-digit year, and a 24-hour time with no offset. */
export function asUsualTime(cell: string, order: DateOrder): string {
  const raw = String.raw;
  const yearFirst = rewritten(trimmed('time_text'), [
    [raw`^(\d\d?)[/.-](\d\d?)[/.-](\d{4})\b`, order === 'dmy' ? raw`\3-\2-\1` : raw`\3-\1-\2`],
    [raw`^([^ T]+[ T]\d\d?:\d\d)$`, raw`\1:00`],
  ]);
  const pattern = raw`^(19|20)\d\d-\d\d?-\d\d?([ T]([01]?\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,9})?)?$`;
  const iso = `CASE WHEN regexp_matches(time_text, '${pattern}') THEN time_text ELSE regexp_extract(${yearFirst}, '${pattern}') END`;
  return letting('time_text', cell, `TRY_CAST(${iso} AS TIMESTAMP)`);
}

/**
 * A date that starts with its year, or names its month, reads alike in both orders. A time with an offset keeps the
 * clock that it shows, unless a time zone is given to convert it to.
 */
export function asTime(cell: string, order: DateOrder, timeZone?: string): string {
  return `coalesce(${asUsualTime(cell, order)}, ${asUnusualTime(cell, order, timeZone)})`;
}

/**
 * A time of day, as an INTERVAL from midnight. It reads `09:05:10`, `9:05 PM`, the time of a whole timestamp such as
 * Excel's `1899-12-30 09:05:10`, and Excel's fraction of a day. `18.3` is 18:30, after a spreadsheet dropped its zero.
 */
export function asClock(cell: string): string {
  const raw = String.raw;
  const text = rewritten(`lower(${plainCharacters(cell)})`, [
    [`${SPACE}+`, ' '],
    [raw`^\d{1,4}[./-]\d\d?[./-]\d{1,4}[t ,]+`, ''],
    [raw`^(\d\d?)[.,](\d)$`, raw`\1:\20`],
    [raw`^(\d\d?),(\d\d)$`, raw`\1:\2`],
    [raw`^(\d\d?)h?$`, raw`\1:00`],
    [raw`^(\d\d?)(\d\d)$`, raw`\1:\2`],
    [raw`^(\d\d?)(\d\d)(\d\d)$`, raw`\1:\2:\3`],
  ]);
  const names = PARTS.slice(PARTS.indexOf('hour'));
  const parts = `regexp_extract(${text}, '^${CLOCK}${ZONE}$', ['${names.join("', '")}'])`;
  const seconds = `(${HOUR}) * 3600 + ${partNumber('minute')} * 60 + ${partNumber('second')}`;
  const written = letting('p', parts, `CASE WHEN p.hour <> '' THEN ${seconds} END`);
  const fraction = `TRY_CAST(replace(regexp_extract(${trimmed(cell)}, '${DAY_FRACTION}'), ',', '.') AS DOUBLE)`;
  return `to_seconds(coalesce(floor(${fraction} * 86400 + 0.5) % 86400, ${written}))`;
}
