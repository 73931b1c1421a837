import { type Month, monthLabel, monthOf } from '../../../lake/months.js';
import type { SqlSession } from '../../../lake/ports.js';
import type { Span } from '../../../ledger/ledger.js';
import type { Columns } from '../../../sources/columns.js';
import { layoutNamed } from '../../../sources/layouts/index.js';
import { mayBeNoId } from '../../../sources/values/text.js';
import { DATE_ORDERS, type DateOrder } from '../../../sources/values/times.js';

export type OfFile<Row> = Row & { readonly file: string };

/** A file's bounds within a chunk, and whether any of its rows may lack a required id or text. */
type Outline = Omit<Span, 'months'> & { readonly hasGaps: boolean };

type MonthCount = Record<DateOrder, Month> & { readonly rows: number };

export function outlinesOf(
  sql: SqlSession,
  bronze: string,
  groups: readonly (readonly string[])[],
): Promise<OfFile<Outline>[]> {
  const hasGaps = [
    'bool_or(_fault IS NOT NULL)',
    ...groups.map((group) => `bool_or(${group.map(mayBeNoId).join(' AND ')})`),
  ].join(' OR ');
  return sql.rows(`
    SELECT file, min(_line) AS firstLine, max(_line) AS lastLine, ${hasGaps} AS hasGaps
    FROM ${bronze} GROUP BY file`);
}

/** The rows of each month, under both date orders. All rows of a file with no date column are undated. */
export function monthCounts(sql: SqlSession, bronze: string, columns: Columns): Promise<OfFile<MonthCount>[]> {
  const { datedBy } = layoutNamed(columns.layout).feed;
  if (!datedBy || !(datedBy in columns.fields)) {
    return sql.rows(`SELECT file, NULL AS dmy, NULL AS mdy, count(*) AS rows FROM ${bronze} GROUP BY file`);
  }
  // A time zone, which may be set later, can move a time with an offset by up to 26 hours, and so into another month.
  const shifts = 'CASE WHEN is_usual THEN [0] ELSE [0, -26, 26] END';
  const month = (order: DateOrder): string => `${monthOf(`${order} + to_hours(shift)`)} AS ${order}`;
  return sql.rows(`
    SELECT file, ${month('dmy')}, ${month('mdy')}, sum(CASE WHEN shift = 0 THEN rows ELSE 0 END) AS rows
    FROM (SELECT *, unnest(${shifts}) AS shift FROM times WHERE field = '${datedBy}')
    GROUP BY 1, 2, 3 ORDER BY 2, 3`);
}

export function byMonth(counts: readonly MonthCount[]): Span['months'] {
  const months: Record<DateOrder, Record<string, number>> = { dmy: {}, mdy: {} };
  for (const count of counts) {
    for (const order of DATE_ORDERS) {
      const label = monthLabel(count[order]);
      months[order][label] = (months[order][label] ?? 0) + count.rows;
    }
  }
  return months;
}
