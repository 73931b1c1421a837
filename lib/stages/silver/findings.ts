import { monthOf } from '../../lake/months.js';
import type { Finding } from '../../ledger/accounts.js';
import type { FindingCode } from '../../tables/silver/findings.js';
import type { Placed } from './accounts.js';
import { type Batch, isWrittenBy } from './batch.js';
import type { Lines } from './lines.js';
import type { RowCounts, StepContext } from './steps/step.js';
import { isOfFiles } from './typing/lineage.js';

/** A column of free text would otherwise fill the ledger with unknown words. The rarer ones are counted together. */
const MAX_WORDS_A_MONTH = 12;

/** A query with a row for each row or order that a finding counts. `rows` has the other columns under their usual names. */
function finding(code: FindingCode, amount: string, rows: string, subject = `''`): string {
  return `SELECT '${code}' AS code, ${subject} AS subject, ${amount} AS amount, file_number, line, order_id, currency, ordered_at FROM ${rows}`;
}

const UNKNOWN_WORDS = `(
  SELECT *, dense_rank() OVER (PARTITION BY file_number, month ORDER BY times DESC, unknown_word) <= ${MAX_WORDS_A_MONTH} AS is_listed
  FROM (
    SELECT *, ${monthOf('ordered_at')} AS month, count(*) OVER (PARTITION BY file_number, month, unknown_word) AS times
    FROM lines WHERE unknown_word IS NOT NULL AND reason IS NULL AND NOT is_return
  )
)`;

/** Orders of which a later file has sold rows, while an earlier file still has others that count. */
const partlyRestated = (isStreamBatch: string): string => `(
  WITH exports AS (
    SELECT
      order_key, file_number, min(line) AS line, min(order_id) AS order_id, min(currency) AS currency, min(ordered_at) AS ordered_at,
      sum(revenue) FILTER (reason IS NULL) AS counted
    FROM lines WHERE is_readable AND NOT is_return AND NOT is_order_row
    GROUP BY order_key, file_number
  )
  SELECT *, sum(counted) OVER (same_order ORDER BY file_number ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier_amount
  FROM exports
  WINDOW same_order AS (PARTITION BY order_key)
  QUALIFY file_number = max(file_number) OVER same_order AND earlier_amount IS NOT NULL AND NOT ${isStreamBatch}
)`;

const TAX_INSIDE = `(
  SELECT
    file_number, min(shares.line) AS line, min(shares.order_id) AS order_id, min(shares.currency) AS currency,
    min(shares.ordered_at) AS ordered_at, sum(tax_inside) AS tax_inside
  FROM order_amount_shares AS shares SEMI JOIN (FROM lines WHERE reason IS NULL) USING (row_id)
  WHERE tax_inside > 0 GROUP BY file_number, order_key
)`;

/** Each refund, placed where its row of `silver_returns` is. */
const placedRefunds = (counts: RowCounts): string => `(
  SELECT
    refunds.*, lines.order_id, lines.currency,
    ${counts.get('feed_refunds') ? 'coalesce((SELECT ordered_at FROM feed_refunds WHERE feed_row = refunds.feed_row), lines.ordered_at)' : 'lines.ordered_at'} AS ordered_at
  FROM refunds JOIN lines ON lines.row_id = source_row
)`;

function refundFindings(counts: RowCounts): string[] {
  const refunds = placedRefunds(counts);
  return [
    finding(
      'refund_cut_off',
      `CASE WHEN is_repeat THEN order_value ELSE asked_value - value END`,
      `${refunds} WHERE is_repeat OR (kind IN ('product', 'amount') AND (value < asked_value OR units < asked_units))`,
    ),
    finding(
      'refund_includes_tax',
      'stated_amount - goods_value',
      `${refunds} WHERE kind IN ('product', 'amount') AND stated_amount > goods_value`,
    ),
    finding('refund_counted_once', 'listed_elsewhere', `${refunds} WHERE listed_elsewhere > 0`),
    finding('refund_without_order', '0', `${refunds} WHERE kind = 'unmatched'`),
  ];
}

const waitingRefunds = (orders: string): string =>
  `(SELECT * REPLACE (coalesce(currency, 'XXX') AS currency) FROM feed_refunds) WHERE reason IS NULL AND orders_found ${orders}`;

/** What the batch assumed or left open, for the summary to say with the amounts at stake. */
export async function findingsOf(
  batch: Batch,
  { files }: StepContext,
  { stored }: Lines,
  counts: RowCounts,
): Promise<Placed<Finding>[]> {
  const queries = [
    stored.has('unknown_word') &&
      finding('unknown_status', 'revenue', UNKNOWN_WORDS, `CASE WHEN is_listed THEN unknown_word ELSE '' END`),
    stored.has('grouped_by') &&
      (['customer', 'time', 'row'] as const).map((by) =>
        finding(`orders_by_${by}`, 'revenue', `lines WHERE grouped_by = '${by}' AND reason IS NULL`),
      ),
    files.length > 1 &&
      finding(
        'partly_restated',
        'earlier_amount',
        partlyRestated(isOfFiles(files.filter(({ isStreamBatch }) => isStreamBatch))),
      ),
    counts.get('unpriced_lines') &&
      finding(
        'total_spread_by_quantity',
        'revenue',
        'lines SEMI JOIN unpriced_lines USING (row_id) WHERE reason IS NULL',
      ),
    counts.get('order_amount_shares') && finding('tax_inside_prices', 'tax_inside', TAX_INSIDE),
    counts.get('refunds') && refundFindings(counts),
    counts.get('feed_refunds') && [
      finding('refund_without_order', 'coalesce(abs(amount), 0)', waitingRefunds('= 0')),
      finding('refund_of_several_orders', 'coalesce(abs(amount), 0)', waitingRefunds('> 1')),
    ],
  ]
    .flat()
    .filter(Boolean);
  if (queries.length === 0) return [];
  return batch.sql.rows(`
    SELECT
      file_number, ${monthOf('ordered_at')} AS month, code, subject, currency, count(*) AS count,
      CAST(sum(amount) AS DECIMAL(38, 4)) AS amount, min(line) AS line, arg_min(order_id, line) AS "order"
    FROM (${queries.join('\nUNION ALL\n')})
    WHERE ${isWrittenBy(batch)}
    GROUP BY ALL`);
}
