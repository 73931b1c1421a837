import { inChunksOfSize } from '../../../common/lists.js';
import type { Settings } from '../../../config/schema.js';
import type { DataFile } from '../../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles } from '../../../lake/iceberg/read.js';
import { writeRows } from '../../../lake/iceberg/write.js';
import type { Lake, SqlSession } from '../../../lake/ports.js';
import { returns } from '../../../sources/feeds/fulfilment.js';
import { sales } from '../../../sources/feeds/sales.js';
import { silverOrderIndex } from '../../../tables/silver/order-index.js';
import type { IndexChange } from '../../run/plan-document.js';
import { feedOf, type SourceFile } from '../../run/sources.js';
import { hasFileId } from '../batch.js';
import { type FileGroup, readBronze } from '../typing/bronze-reader.js';
import { currencyOf, identityFieldsOf, storeOf, timeOf } from '../typing/identity.js';
import { hasReturnPrefix, meaningOf } from '../typing/meanings.js';

/** A minus or an opening bracket in one of these marks a row as no sale. */
const SIGNED_FIELDS = ['quantity', 'unit_price', 'line_total', 'line_total_with_tax'];

/** Whether a file's rows are indexed. A number that is made from a row's date never leads to another month. */
export function isIndexed(file: SourceFile): boolean {
  return [sales, returns].includes(feedOf(file)) && 'order_id' in file.reading.columns.fields;
}

/** Groups the rows by their text first, so that only one row of each order has to be typed. Customers are fewer than orders. */
function entryRows({ cells, bronze, files }: FileGroup): string {
  const isSales = cells.feed === sales;
  const fields = [
    ...new Set(['order_id', ...identityFieldsOf(cells), ...(cells.has('line_type') ? ['line_type'] : [])]),
  ];
  const isNegative = SIGNED_FIELDS.filter((field) => cells.has(field)).map(
    (field) => `contains(${field}, '-') OR contains(${field}, '(')`,
  );
  const isSale = `NOT coalesce(is_negative OR ${hasReturnPrefix(cells, 'bronze.order_id')} OR ${meaningOf(cells, 'line_type')} IN ('refund', 'not_a_sale'), false)`;
  return `
    WITH as_written AS (
      SELECT
        _file_id AS file_id, ${fields.join(', ')}, ${cells.typed('customer_id')} AS customer,
        ${['false', ...isNegative].join(' OR ')} AS is_negative,
        min(_line) AS first_line, max(_line) AS last_line, count(*) AS row_count
      FROM ${bronze} AS bronze WHERE ${hasFileId(files).replace('file_id', '_file_id')} GROUP BY ALL
    ),
    typed AS (
      SELECT
        file_id, ${cells.typed('order_id')} AS order_id, ${storeOf(cells)} AS store, ${currencyOf(cells)} AS currency,
        customer AS customer_id, ${isSales ? isSale : 'false'} AS is_sale, ${timeOf(cells)} AS ordered_at,
        first_line, last_line, row_count
      FROM as_written AS bronze
    )
    SELECT
      file_id, order_id, store, currency, customer_id, is_sale, min(ordered_at) AS first_at, max(ordered_at) AS last_at,
      min(first_line) AS first_line, max(last_line) AS last_line, sum(row_count) AS row_count
    FROM typed
    GROUP BY file_id, order_id, store, currency, customer_id, is_sale, CAST(ordered_at AS DATE)
    -- DuckDB would copy a test of the number itself into the scan, and type each number twice.
    HAVING count(order_id) > 0`;
}

/** Splits files into parts of about `maxRows` rows, by their spans, so that no session holds more of bronze than that. */
function inParts(files: readonly SourceFile[], maxRows: number): SourceFile[][] {
  const spans = files.flatMap((file) => file.spans.map((span) => ({ file, span })));
  return inChunksOfSize(spans, ({ span }) => span.lastLine - span.firstLine + 1, maxRows).map((part) => {
    const inPart = new Set(part.map(({ span }) => span));
    const partFiles = [...new Set(part.map(({ file }) => file))];
    return partFiles.map((file) => ({ ...file, spans: file.spans.filter((span) => inPart.has(span)) }));
  });
}

/** A condition for exactly the rows of a part. A data file of bronze may hold the spans of several parts. */
function isInPart(part: readonly SourceFile[], files: readonly SourceFile[]): string {
  const cut = part.filter(({ id, spans }) => spans.length < (files.find((file) => file.id === id)?.spans.length ?? 0));
  const limits = cut.map(({ id, spans }) => {
    const ranges = spans.map(({ firstLine, lastLine }) => `_line BETWEEN ${firstLine} AND ${lastLine}`);
    return `(_file_id <> '${id}' OR ${ranges.join(' OR ')})`;
  });
  return ['true', ...limits].join(' AND ');
}

/** Writes the index entries of some files, from bronze, as data files that are not yet committed. */
export async function writeEntries(lake: Lake, settings: Settings, files: readonly SourceFile[]): Promise<DataFile[]> {
  const written: DataFile[] = [];
  for (const feed of [sales, returns]) {
    const ofFeed = files.filter((file) => isIndexed(file) && feedOf(file) === feed);
    for (const part of inParts(ofFeed, INDEXED_AT_ONCE)) {
      await lake.engine.session(async (sql) => {
        const reader = await readBronze({ lake, sql, settings }, feed, part);
        const query = await reader.union((group) =>
          entryRows({ ...group, bronze: `(FROM ${group.bronze} WHERE ${isInPart(part, ofFeed)})` }),
        );
        written.push(...(await writeRows(lake.store, sql, silverOrderIndex, query)));
      });
    }
  }
  return written;
}

/** Only the groups of these rows are held in memory, so this is bounded by a function's disk. */
const INDEXED_AT_ONCE = 20_000_000;

export interface IndexedFiles {
  /** The files whose entries the table holds. */
  readonly settled: readonly SourceFile[];
  /** The entries of the pending files, and of those that are being retracted. */
  readonly added: readonly DataFile[];
  readonly removed: readonly DataFile[];
}

/**
 * Creates the view `entries`, of the whole index as the run sees it, and returns how the table has to change. The new
 * entries are appended, unless the table has some that no longer hold, as after a retraction or a crash.
 */
export async function openIndex(
  lake: Lake,
  sql: SqlSession,
  { settled, added, removed }: IndexedFiles,
): Promise<IndexChange> {
  const scan = (dataFiles: readonly DataFile[]): Promise<string> =>
    scanFiles(lake.store, sql, silverOrderIndex, dataFiles);
  const changed = `FROM ${await scan([...added, ...removed])}`;
  if (settled.length === 0) {
    await sql.run(`CREATE VIEW entries AS ${changed}`);
    return { add: added, isWhole: true };
  }
  const stored = await scan(await liveFiles(lake, silverOrderIndex));
  const valid = `FROM ${stored} WHERE ${hasFileId(settled)}`;
  await sql.run(`CREATE VIEW entries AS ${valid} UNION ALL ${changed}`);
  const stale = await sql.rows(`SELECT 1 FROM ${stored} WHERE NOT ${hasFileId(settled)} LIMIT 1`);
  if (stale.length === 0) return { add: added, isWhole: false };
  return { add: [...(await writeRows(lake.store, sql, silverOrderIndex, valid)), ...added], isWhole: true };
}
