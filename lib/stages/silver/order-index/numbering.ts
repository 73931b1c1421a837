import type { Settings } from '../../../config/schema.js';
import type { Lake, SqlSession } from '../../../lake/ports.js';
import { literal } from '../../../lake/sql.js';
import { sales } from '../../../sources/feeds/sales.js';
import { filesHolding, type SourceFile } from '../../run/sources.js';
import { readBronze } from '../typing/bronze-reader.js';
import { fileList } from '../typing/lineage.js';
import { salesRows } from '../typing/sales-rows.js';
import { lineRangesOf } from './line-ranges.js';

/** A source reuses its numbers where more than this share of them stand for several orders. */
const REUSED_SHARE = 0.01;

const APART = 'INTERVAL 12 HOURS';

/** A till uses each number on every day. The first few uses are enough to show that, and bound the pairs to compare. */
const USES_COMPARED = 8;

export interface ReusedNumbers {
  readonly sourceKey: string;
  readonly numbers: number;
  /** The numbers that stand for several orders. */
  readonly reused: number;
  readonly example: string;
}

const sold = (entries: string): string =>
  `FROM ${entries} JOIN sources USING (file_id) WHERE is_sale AND first_at IS NOT NULL`;

/** The pairs of uses of one number that are far apart in time. A use is a number's sales in one file on one day. */
const pairsOfUses = (files: readonly SourceFile[]): string => `
  CREATE TABLE sources AS
  FROM (VALUES ${files.map(({ id, sourceKey }) => `(${literal(id)}, ${literal(sourceKey)})`).join(', ')}) AS files (file_id, source);

  CREATE TABLE pairs AS
  WITH sold_entries AS (${sold('repeated_entries')}),
  uses AS (
    SELECT
      source, store, currency, order_id, file_id, CAST(first_at AS DATE) AS day, min(first_at) AS first_at, max(last_at) AS last_at,
      min(customer_id) AS customer_id, min(first_line) AS first_line, max(last_line) AS last_line
    FROM sold_entries
    WHERE order_id IN (SELECT order_id FROM sold_entries GROUP BY order_id HAVING max(last_at) - min(first_at) > ${APART})
    GROUP BY source, store, currency, order_id, file_id, day
    QUALIFY dense_rank() OVER (PARTITION BY source, store, currency, order_id ORDER BY day) <= ${USES_COMPARED}
      AND row_number() OVER (PARTITION BY source, store, currency, order_id, day ORDER BY file_id) = 1
  )
  SELECT
    this.source, this.store, this.currency, this.order_id, this.file_id, this.day, this.first_line, this.last_line,
    other.file_id AS other_file_id, other.day AS other_day, this.customer_id <> other.customer_id AS is_other_order
  FROM uses AS this
  JOIN uses AS other ON other.order_id = this.order_id AND other.currency = this.currency AND other.store IS NOT DISTINCT FROM this.store
  WHERE other.day <> this.day AND greatest(this.last_at - other.first_at, other.last_at - this.first_at) > ${APART}`;

/** Where a customer is unknown, two uses of a number are different orders if they have no product in common. */
async function compareProducts(
  lake: Lake,
  sql: SqlSession,
  settings: Settings,
  files: readonly SourceFile[],
): Promise<void> {
  const undecided = '(FROM pairs WHERE is_other_order IS NULL)';
  const holding = filesHolding(files, [], await lineRangesOf(sql, undecided));
  const typed = await (await readBronze({ lake, sql, settings }, sales, holding)).union(salesRows);
  await sql.run(`
    CREATE TABLE baskets AS
    -- A row of a file of orders has no product, and its total stands in for one.
    SELECT file_id, order_id, CAST(ordered_at AS DATE) AS day, list(DISTINCT CASE WHEN is_order_row THEN CAST(revenue AS VARCHAR) ELSE sku END) AS skus
    FROM (${typed}) JOIN ${fileList(holding)} USING (file_number)
    WHERE order_id IN (SELECT order_id FROM ${undecided}) AND NOT is_return AND sku IS NOT NULL
    GROUP BY ALL;

    UPDATE pairs SET is_other_order = NOT list_has_any(this.skus, other.skus)
    FROM baskets AS this, baskets AS other
    WHERE is_other_order IS NULL
      AND this.file_id = pairs.file_id AND this.order_id = pairs.order_id AND this.day = pairs.day
      AND other.file_id = other_file_id AND other.order_id = pairs.order_id AND other.day = other_day`);
}

interface Evidence extends ReusedNumbers {
  /** The numbers that may stand for several orders, once their products have been compared. */
  readonly possible: number;
}

function readEvidence(sql: SqlSession): Promise<Evidence[]> {
  const numbers = 'count(DISTINCT (store, currency, order_id))';
  return sql.rows(`
    WITH evidence AS (
      SELECT
        source, ${numbers} FILTER (is_other_order) AS reused, ${numbers} FILTER (is_other_order IS NOT FALSE) AS possible,
        min(order_id) FILTER (is_other_order) AS example
      FROM pairs GROUP BY source
    )
    SELECT source AS sourceKey, reused, possible, example, numbers
    FROM evidence JOIN (SELECT source, ${numbers} AS numbers FROM (${sold('entries')}) WHERE source IN (SELECT source FROM evidence) GROUP BY source) USING (source)
    ORDER BY source`);
}

/**
 * The sources whose own rows show that they reuse order numbers. It reads `entries` and `repeated_entries`, and its result
 * depends only on which files the lake holds, never on the order in which they came.
 */
export async function findReusedNumbers(
  lake: Lake,
  sql: SqlSession,
  settings: Settings,
  files: readonly SourceFile[],
): Promise<ReusedNumbers[]> {
  const open = new Set(
    files.filter(({ orderNumbers }) => orderNumbers === undefined).map(({ sourceKey }) => sourceKey),
  );
  if (open.size === 0) return [];
  const isEnough = (count: number, { numbers, sourceKey }: ReusedNumbers): boolean =>
    open.has(sourceKey) && count > REUSED_SHARE * numbers;
  await sql.run(pairsOfUses(files));
  let evidence = await readEvidence(sql);
  if (evidence.some((source) => !isEnough(source.reused, source) && isEnough(source.possible, source))) {
    await compareProducts(lake, sql, settings, files);
    evidence = await readEvidence(sql);
  }
  return evidence.filter((source) => isEnough(source.reused, source));
}
