import { type Month, monthOf } from '../../../lake/months.js';
import type { Lake, SqlSession } from '../../../lake/ports.js';
import { literal, pathLiteral } from '../../../lake/sql.js';
import { sales } from '../../../sources/feeds/sales.js';
import type { Slice } from '../../run/batches.js';
import { linksKey } from '../../run/plan-document.js';
import type { SilverPlan } from '../../run/run-files.js';
import { feedOf, type LineRange, type SourceFile } from '../../run/sources.js';
import { hasFileId, isInBucket } from '../batch.js';
import { lineRangesOf } from './line-ranges.js';

// Silver is built a month at a time, but the rows of one order may lie in several months, or have no date: a correction may
// move it, a refund may come later, and its items may be in another file. Such an order is "linked". A step reads all the
// rows of its linked orders, wherever they are, and writes only the results that fall in its own months.

export interface Links {
  /** The months that have a row of an order that a changed file has too. */
  readonly months: readonly Month[];
  /** The files whose undated rows belong to such an order. */
  readonly undatedFileIds: readonly string[];
  /** For each month with a linked order, the rows that it has to read from other months. */
  readonly rowsElsewhere: readonly { readonly month: Month; readonly rows: number }[];
}

export const NO_LINKS: Links = { months: [], undatedFileIds: [], rowsElsewhere: [] };

/**
 * Finds the linked orders in the table `repeated_entries`, and stores their entries for the steps of silver.
 *
 * @param files Every file that has entries, with those that are being retracted.
 */
export async function writeLinks(
  lake: Lake,
  sql: SqlSession,
  runId: string,
  files: readonly SourceFile[],
  changed: readonly SourceFile[],
): Promise<Links> {
  // Where numbers are reused, the day is part of the identity, so a dated sale does not lead to any other month.
  const tiedToDay = files.filter((file) => file.reading.hasReusedNumbers && feedOf(file) === sales);
  const [created] = await sql.rows<{ Count: number }>(`
    CREATE TABLE links AS
    WITH placed AS (
      SELECT *, ${monthOf('first_at')} AS month, first_at IS NULL OR NOT ${hasFileId(tiedToDay)} AS may_lead_elsewhere FROM repeated_entries
    ),
    numbers AS (
      SELECT order_id, bool_or(month IS NULL) AS has_undated_rows, min(month) AS first_month, max(month) AS last_month
      FROM placed WHERE may_lead_elsewhere GROUP BY order_id
      HAVING has_undated_rows OR first_month < last_month
    )
    SELECT order_id, month, file_id, first_line, last_line, row_count
    FROM placed JOIN numbers USING (order_id)
    WINDOW same_number AS (PARTITION BY order_id)
    QUALIFY (has_undated_rows OR bool_or(may_lead_elsewhere) OVER (PARTITION BY order_id, month))
      -- Rows that wait for their order, all in one file, have nothing to be linked to.
      AND (count(month) OVER same_number > 0 OR min(file_id) OVER same_number < max(file_id) OVER same_number)`);
  if (!created?.Count) return NO_LINKS;

  const path = sql.tempPath();
  await sql.run(`COPY links TO ${literal(path)} (FORMAT parquet)`);
  await lake.store.putFile(linksKey(runId), path);
  const touched = await sql.rows<{ month: Month; undatedFileId: string | null }>(`
    SELECT DISTINCT month, CASE WHEN month IS NULL THEN file_id END AS undatedFileId
    FROM links WHERE order_id IN (SELECT order_id FROM links WHERE ${hasFileId(changed)})`);
  const rowsElsewhere = await sql.rows<Links['rowsElsewhere'][number]>(`
    SELECT month, sum(all_rows - rows) AS rows
    FROM (SELECT month, sum(row_count) AS rows, sum(rows) OVER (PARTITION BY order_id) AS all_rows FROM links GROUP BY order_id, month)
    GROUP BY month`);
  return {
    months: [...new Set(touched.map(({ month }) => month))],
    undatedFileIds: touched.flatMap(({ undatedFileId }) => undatedFileId ?? []),
    rowsElsewhere,
  };
}

/** Creates `linked_orders`, with the numbers that lead out of a batch's months, and returns the lines that hold them. */
export async function loadLinkedOrders(
  lake: Lake,
  sql: SqlSession,
  plan: SilverPlan,
  slice: Slice,
): Promise<LineRange[]> {
  if (!slice.months.some((month) => plan.linkedMonths.includes(month))) return [];
  const links = `read_parquet(${pathLiteral(await lake.store.localPath(linksKey(plan.runId), sql.tempPath()))}, hive_partitioning = false)`;
  const isInside = slice.months.includes(null)
    ? `month IS NULL AND ${hasFileId(plan.files.filter(({ isUndatedDue }) => isUndatedDue))}`
    : `coalesce(month IN (${slice.months.join(', ')}), false)`;
  await sql.run(`
    CREATE TABLE linked_orders AS
    SELECT order_id FROM ${links} WHERE ${isInBucket(slice, 'order_id')}
    GROUP BY order_id HAVING bool_or(${isInside}) AND NOT bool_and(${isInside})`);
  return lineRangesOf(sql, `${links} SEMI JOIN linked_orders USING (order_id)`);
}
