import { isInMonth, type Month, monthOf } from '../../lake/months.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import type { Table } from '../../lake/table.js';
import type { Slice } from '../run/batches.js';
import type { Plan } from '../run/plan-document.js';
import { type Source, sourceList } from '../run/sources.js';

/** One batch of months being built. Its session has the tables `returns` and `rejects`, to which each feed adds. */
export interface Batch extends Slice {
  readonly lake: Lake;
  readonly sql: SqlSession;
  readonly plan: Plan;
}

export interface Tally {
  readonly fileId: string;
  readonly month: Month;
  readonly outcome: string;
  readonly rows: number;
}

const DISPOSITION = `CASE WHEN is_quarantined THEN 'quarantined' ELSE 'excluded' END`;

export const IS_QUARANTINED = `coalesce(fault NOT IN ('repeated_header', 'totals_row'), false)`;

export function isInMonths({ months }: Slice, time: string): string {
  const dated = months.filter((month) => month !== null);
  if (dated.length === 0) return `${time} IS NULL`;
  // A range, since the engine applies that before it types the other columns.
  const [first, last] = [Math.min(...dated), Math.max(...dated)];
  const hasGaps = last - first >= dated.length;
  return `${isInMonth(time, first, last)}${hasGaps ? ` AND ${monthOf(time)} IN (${dated})` : ''}`;
}

/** Every rule compares rows of one order only, so orders can be built apart. Rows of no order are the first bucket's. */
export function isInBucket({ bucket }: Slice, order: string | undefined): string {
  if (!bucket) return 'true';
  return order ? `hash(${order}) % ${bucket.of} = ${bucket.index}` : String(bucket.index === 0);
}

/** A table's columns from those of the same names, but for the ones given. */
export function selectFor(table: Table, computed: Readonly<Record<string, string>> = {}): string {
  const columns = Object.keys(table.columns).map((name) => `${computed[name] ?? name} AS ${name}`);
  return `SELECT ${columns.join(', ')}`;
}

/**
 * Adds the rows that have a reason to `rejects`, and counts what became of all.
 *
 * @param judged A relation with `file_number`, `line`, `reason`, `is_quarantined`, `value`, `order_id`, `sku`, `ordered_at`.
 * @param kept An expression for the outcome of a row with no reason.
 */
export async function account(
  { sql }: Batch,
  judged: string,
  sources: readonly Source[],
  kept: string,
): Promise<Tally[]> {
  await sql.run(`
    INSERT INTO rejects BY NAME
    SELECT source_file, file_id, line, ${DISPOSITION} AS disposition, reason, value, order_id, sku, ordered_at
    FROM ${judged} JOIN ${sourceList(sources)} USING (file_number) WHERE reason IS NOT NULL`);
  return sql.rows<Tally>(`
    SELECT file_id AS fileId, month, rows, coalesce(${DISPOSITION} || ':' || reason, kept) AS outcome
    FROM (
      SELECT file_number, ${monthOf('ordered_at')} AS month, is_quarantined, reason,
        CASE WHEN reason IS NULL THEN ${kept} END AS kept, count(*) AS rows
      FROM ${judged} GROUP BY ALL
    ) JOIN ${sourceList(sources)} USING (file_number)
    ORDER BY ALL`);
}
