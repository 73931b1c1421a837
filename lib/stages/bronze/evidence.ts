import { type Month, monthLabel, monthOf } from '../../lake/months.js';
import type { SqlSession } from '../../lake/ports.js';
import { literals } from '../../lake/sql.js';
import type { Span } from '../../ledger/ledger.js';
import { clutterReason } from '../../sources/clutter-rows.js';
import { type Columns, traitsOf } from '../../sources/columns.js';
import { type Clue, type Clues, mergeClues } from '../../sources/conventions.js';
import { signIn } from '../../sources/currencies.js';
import type { Kind } from '../../sources/feed.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { MONEY_FIELDS, requiredGroups } from '../../sources/required-fields.js';
import { asQuantity, numeral } from '../../sources/values/numbers.js';
import { asId, asText, isMangledId, mayBeNoId } from '../../sources/values/text.js';
import { asTime, asUsualTime, DATE_ORDERS, type DateOrder } from '../../sources/values/times.js';

/** What one chunk's cells say, before the file's conventions are known. */
export interface Evidence {
  readonly span: Span;
  /** With `unreadable:<field>` for the rows that no convention can read, `clutter`, and `header` for one in another order. */
  readonly clues: Clues;
}

type OfFile<Row> = Row & { readonly file: string };

/** A file's bounds, and whether any of its rows may lack a word that is needed. */
type Outline = Omit<Span, 'months'> & { readonly hasGaps: boolean };

const FIRST = 'CAST(sum(rows) AS BIGINT) AS rows, min(line) AS line, left(arg_min(text, line), 80) AS text';

const NUMBERS: readonly Kind[] = ['quantity', 'amount', 'rate', 'discount', 'factor'];

/** Kinds that no convention of the file bears on. */
const WORDS: readonly Kind[] = ['id', 'text', 'label', 'code', 'grams', 'centimetres', 'count'];

/** Whether the quick readers alone can read a cell, under one convention at least. Null for a blank cell. */
const IS_USUAL = String.raw`CASE
  WHEN text IS NULL THEN NULL
  WHEN kind IN (${literals(WORDS)}) THEN true
  WHEN kind = 'time' THEN coalesce(${asUsualTime('text', 'dmy')}, ${asUsualTime('text', 'mdy')}) IS NOT NULL
  WHEN kind = 'quantity' THEN regexp_matches(text, '^-?\d{1,12}$')
  ELSE regexp_matches(text, '^-?(\d+|\d*[.,](\d\d?|\d{4,})|0?[.,]\d{3})$')
END`;

/** `Credit` marks a return beside `Invoice`, but beside `Cash` it is how a sale was paid. */
const LINE_TYPES = `
  SELECT file, CASE
    WHEN lower(trim(text)) = 'credit' THEN 'type:credit'
    WHEN regexp_matches(text, '(?i)cash|debit|card') THEN 'type:payment'
  END, rows, line, text FROM cells WHERE field = 'line_type'`;

/**
 * Reads each distinct date and number of a bronze file under every convention.
 *
 * @param ids The files whose rows it holds. Each gets its evidence, unless it has no row.
 */
export async function gatherEvidence(
  sql: SqlSession,
  scan: string,
  columns: Columns,
  ids: readonly string[],
): Promise<(Evidence | undefined)[]> {
  const { feed } = layoutNamed(columns.layout);
  const bronze = `(SELECT *, ${ids.length === 1 ? `''` : '_file_id'} AS file FROM ${scan})`;
  const kindOf = (field: string): Kind => feed.fields[field]?.kind ?? 'text';
  const isWord = (field: string): boolean => WORDS.includes(kindOf(field));
  const firstNeeded = requiredGroups(columns).flatMap((group) => group.slice(0, 1));
  const distinct = Object.keys(columns.fields)
    .filter((field) => field === 'line_type' || !isWord(field))
    .map(
      (field) =>
        `SELECT file, '${field}', '${kindOf(field)}', ${field}, count(*), min(_line) FROM ${bronze} GROUP BY file, ${field}`,
    );
  const none = `SELECT '' AS file, '' AS field, '' AS kind, '' AS text, 0 AS rows, 0 AS line WHERE false`;
  await sql.run(
    `CREATE TABLE cells AS SELECT *, ${IS_USUAL} AS is_usual FROM (${[none, ...distinct].join(' UNION ALL ')})`,
  );
  const outlines = await outlinesOf(sql, bronze, columns, firstNeeded.filter(isWord));
  const unusual = await sql.rows<{ kind: Kind; field: string; isWritten: boolean }>(
    'SELECT kind, field, count(text) > 0 AS isWritten FROM cells WHERE is_usual IS NOT TRUE GROUP BY ALL',
  );
  const isUsual = (kinds: readonly Kind[]): boolean =>
    !unusual.some(({ kind, isWritten }) => isWritten && kinds.includes(kind));
  await sql.run(`CREATE TABLE times AS ${timeReadings(isUsual(['time']))}`);
  await sql.run(`CREATE TABLE numbers AS ${numberReadings(isUsual(NUMBERS))}`);
  const mayBeUnreadable =
    outlines.some(({ hasGaps }) => hasGaps) || unusual.some(({ field }) => firstNeeded.includes(field));

  const found = await sql.rows<OfFile<Clue & { kind: string }>>(`
    SELECT file, kind, ${FIRST} FROM (
      SELECT file, unnest(kinds) AS kind, rows, line, text FROM times
      UNION ALL SELECT file, unnest(kinds), rows, line, text FROM numbers
      UNION ALL SELECT file, CASE WHEN kind = 'time' THEN 'unusual:time' ELSE 'unusual:number' END, rows, line, text
        FROM cells WHERE text IS NOT NULL AND NOT is_usual
      UNION ALL ${LINE_TYPES}
      ${mayBeUnreadable ? `UNION ALL ${unreadableRows(bronze, columns)}` : ''}
    ) WHERE kind IS NOT NULL GROUP BY file, kind`);
  const months = await monthCounts(
    sql,
    feed.datedBy && feed.datedBy in columns.fields ? feed.datedBy : undefined,
    bronze,
  );
  return ids.map((id) => {
    const isOwn = ({ file }: { readonly file: string }): boolean => ids.length === 1 || file === id;
    const outline = outlines.find(isOwn);
    if (!outline) return undefined;
    const { firstLine, lastLine, firstOrder, lastOrder } = outline;
    return {
      span: { firstLine, lastLine, firstOrder, lastOrder, months: byMonth(months.filter(isOwn)) },
      clues: mergeClues(found.filter(isOwn).map(({ kind, rows, line, text }) => ({ [kind]: { rows, line, text } }))),
    };
  });
}

function timeReadings(isUsual: boolean): string {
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
      SELECT *, ${read('text', 'dmy')} AS dmy,
        CASE WHEN regexp_matches(text, '^\d{4}') THEN dmy ELSE ${read('text', 'mdy')} END AS mdy
      FROM cells WHERE kind = 'time'
    )`;
}

function numberReadings(isUsual: boolean): string {
  const size = 'abs(TRY_CAST(coalesce(point, comma) AS DOUBLE))';
  return `
    SELECT file, field, text, rows, line,
      point IS NULL AND comma IS NULL AND (kind <> 'quantity' OR ${asQuantity('text', { mark: '.', isUsual })} IS NULL) AS is_unreadable,
      [
        CASE
          WHEN point IS NOT DISTINCT FROM comma THEN NULL
          WHEN comma IS NULL THEN 'number:.'
          WHEN point IS NULL THEN 'number:,'
          WHEN contains(text, ',') THEN 'number:1,234'
          ELSE 'number:1.234'
        END,
        CASE WHEN field IN ('discount', 'discount_rate') AND ${size} > 0 AND sign = '' THEN CASE
          WHEN contains(text, '%') THEN 'discount:%'
          WHEN ${size} < 1 THEN 'discount:small'
          WHEN ${size} = 1 THEN 'discount:one'
          ELSE 'discount:large'
        END END,
        CASE WHEN field IN (${literals([...MONEY_FIELDS, 'order_total', 'order_subtotal'])}) AND ${size} IS NOT NULL AND sign <> '' THEN 'sign:' || sign END
      ] AS kinds
    FROM (SELECT *, ${numeral('text', { mark: '.', isUsual })} AS point, ${numeral('text', { mark: ',', isUsual })} AS comma, ${signIn('text')} AS sign FROM cells WHERE kind IN (${literals(NUMBERS)}))`;
}

/** The rows that lack something needed, whatever the conventions turn out to be. */
function unreadableRows(bronze: string, columns: Columns): string {
  const { feed } = layoutNamed(columns.layout);
  const { orderFields = [] } = traitsOf(columns);
  const isBad = (field: string): string => {
    const kind = feed.fields[field]?.kind;
    if (kind === 'text' || kind === 'label' || kind === 'code') return `${asText(field)} IS NULL`;
    if (kind === 'id') return `(${asId(field)} IS NULL OR ${isMangledId(field)})`;
    const bad = `${field} IN (SELECT text FROM ${kind === 'time' ? 'times' : 'numbers'} WHERE field = '${field}' AND is_unreadable AND text IS NOT NULL)`;
    return orderFields.includes(field) ? bad : `(${field} IS NULL OR ${bad})`;
  };
  // In another feed, one of several attributes shows what a file is, but a row may well lack them all.
  const groups = requiredGroups(columns).filter(
    ([field = '']) => !feed.key || feed.needs.some((group) => group.length === 1 && group.includes(field)),
  );
  const cases = (result: (field: string) => string): string =>
    groups.map((group) => `WHEN ${group.map(isBad).join(' AND ')} THEN ${result(group[0] ?? '')}`).join(' ');
  const names = literals(columns.names.map((name) => name.toLowerCase()));
  const headerCells = groups.map(([field]) => `CAST(lower(trim(${field})) IN (${names}) AS INTEGER)`);
  return `
    SELECT
      file,
      CASE
        WHEN ${clutterReason(columns, (field) => field)} IS NOT NULL THEN 'clutter'
        WHEN list_sum([${headerCells.join(', ')}]) >= 3 THEN 'header'
        ELSE 'unreadable:' || bad_field
      END,
      1, _line,
      coalesce(CASE bad_field ${groups.map(([field]) => `WHEN '${field}' THEN ${field}`).join(' ')} END, _raw, '')
    FROM (SELECT *, CASE WHEN _fault IS NOT NULL THEN 'row' ${cases((field) => `'${field}'`)} END AS bad_field FROM ${bronze})
    WHERE bad_field IS NOT NULL`;
}

function outlinesOf(
  sql: SqlSession,
  bronze: string,
  columns: Columns,
  needed: readonly string[],
): Promise<OfFile<Outline>[]> {
  const gaps = needed.map((field) => ` OR bool_or(${mayBeNoId(field)})`);
  const isLookedUp = 'line_number' in columns.fields || traitsOf(columns).orderFields;
  const order = isLookedUp ? asId('order_id') : 'CAST(NULL AS VARCHAR)';
  return sql.rows(`
    SELECT
      file, min(_line) AS firstLine, max(_line) AS lastLine, min(${order}) AS firstOrder, max(${order}) AS lastOrder,
      false ${gaps.join('')} AS hasGaps
    FROM ${bronze} GROUP BY file`);
}

type MonthCount = Record<DateOrder, Month> & { readonly rows: number };

function monthCounts(sql: SqlSession, datedBy: string | undefined, bronze: string): Promise<OfFile<MonthCount>[]> {
  // A time zone, which may be set later, can move a time with an offset by a day or so, and into the next month.
  const shifts = 'CASE WHEN is_usual THEN [0] ELSE [0, -26, 26] END';
  const month = (order: DateOrder): string => `${monthOf(`${order} + to_hours(shift)`)} AS ${order}`;
  return sql.rows(
    datedBy
      ? `SELECT file, ${month('dmy')}, ${month('mdy')}, sum(CASE WHEN shift = 0 THEN rows ELSE 0 END) AS rows
        FROM (SELECT *, unnest(${shifts}) AS shift FROM times WHERE field = '${datedBy}') GROUP BY 1, 2, 3 ORDER BY 2, 3`
      : `SELECT file, NULL AS dmy, NULL AS mdy, count(*) AS rows FROM ${bronze} GROUP BY file`,
  );
}

function byMonth(counts: readonly MonthCount[]): Span['months'] {
  const months: Record<DateOrder, Record<string, number>> = { dmy: {}, mdy: {} };
  for (const count of counts) {
    for (const order of DATE_ORDERS) {
      const label = monthLabel(count[order]);
      months[order][label] = (months[order][label] ?? 0) + count.rows;
    }
  }
  return months;
}
