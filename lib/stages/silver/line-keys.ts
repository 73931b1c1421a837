import type { Settings } from '../../config/schema.js';
import { type Month, monthFromLabel, monthOf } from '../../lake/months.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { sales } from '../../sources/feeds/sales.js';
import { mayShareOrders, monthLabelsOf, rowsIn, type Source } from '../run/sources.js';
import { readBronze } from './bronze-reader.js';
import { typedRows } from './typing.js';

// A line key is the one thing that ties months together: a correction may move its line to another.

/** A return that repeats its sale's numbers is a line of its own. */
const KEY = 'order_id, line_number, is_return';

const VERSION = '(ordered_at, sku, quantity, revenue)';

export const hasLineKeys = ({ columns }: Source): boolean => 'line_number' in columns.fields;

/** The stretches of keyed files, in any month, that may hold an order of these sources. */
function rivalsOf(all: readonly Source[], sources: readonly Source[]): Source[] {
  const own = sources.filter(hasLineKeys).flatMap(({ spans }) => spans);
  return all.filter(hasLineKeys).flatMap((source) => {
    const spans = source.spans.filter((span) => own.some((other) => mayShareOrders(span, other)));
    return spans.length > 0 ? [{ ...source, spans }] : [];
  });
}

async function keyedRows(lake: Lake, sql: SqlSession, sources: readonly Source[], settings: Settings): Promise<string> {
  const bronze = await readBronze(lake, sql, sales, sources);
  const typed = bronze.typed((scan, alike) => typedRows(scan, alike, settings));
  return `(FROM (${typed}) WHERE fault IS NULL AND line_number IS NOT NULL)`;
}

const rowsOf = (sources: readonly Source[]): number =>
  sources
    .flatMap((source) => monthLabelsOf(source).map((label) => rowsIn(source, label)))
    .reduce((sum, rows) => sum + rows, 0);

/**
 * The months in which settled files hold a line that one of the changed files has too. Where it would take more rows to
 * find out than one step may read, all the months that could.
 */
export async function monthsSharingKeys(
  lake: Lake,
  settled: readonly Source[],
  changed: readonly Source[],
  settings: Settings,
): Promise<Month[]> {
  const rivals = rivalsOf(settled, changed);
  if (rivals.length === 0) return [];
  if (rowsOf([...rivals, ...changed]) > settings.silverBatchRows) {
    return rivals.flatMap(monthLabelsOf).flatMap((label) => monthFromLabel(label) ?? []);
  }
  return lake.engine.session(async (sql) => {
    const found = await sql.rows<{ month: Month }>(`
      SELECT DISTINCT ${monthOf('ordered_at')} AS month
      FROM ${await keyedRows(lake, sql, rivals, settings)} AS old
      SEMI JOIN ${await keyedRows(lake, sql, changed.filter(hasLineKeys), settings)} AS new USING (${KEY})`);
    return found.map(({ month }) => month);
  });
}

/**
 * Leaves one row for each line key in `lines`: the last of the latest upload. That row may itself be excluded, as a line
 * corrected to a quantity of 0 is.
 */
export async function excludeSuperseded(
  lake: Lake,
  sql: SqlSession,
  all: readonly Source[],
  sources: readonly Source[],
  settings: Settings,
): Promise<void> {
  const rivals = rivalsOf(all, sources);
  if (rivals.length === 0) return;
  const isOpen = `is_readable AND line_number IS NOT NULL AND reason IS DISTINCT FROM 'duplicate'`;
  // The last row may be a duplicate, which is gone. So rows are matched by what it says, and the last of those stays.
  await sql.run(`
    UPDATE lines SET reason = 'superseded' WHERE rowid IN (
      WITH latest AS (
        SELECT ${KEY}, max(file_number) AS last_file, arg_max(${VERSION}, (file_number, line)) AS last_version
        FROM ${await keyedRows(lake, sql, rivals, settings)} WHERE order_id IN (SELECT order_id FROM lines) GROUP BY ALL
      ),
      judged AS (
        SELECT lines.rowid AS row_id, ${KEY}, line, file_number = last_file AND ${VERSION} = last_version AS is_latest
        FROM lines JOIN latest USING (${KEY}) WHERE ${isOpen}
      )
      SELECT row_id FROM judged
      QUALIFY NOT is_latest OR line < max(line) FILTER (is_latest) OVER (PARTITION BY ${KEY})
    )`);
}
