import { literal } from '../../lake/sql.js';
import type { Batch } from './batch.js';
import type { RowCounts } from './steps/step.js';

/** What a return takes from the row that it came from, or from a row of its order. */
const FROM_LINE = `
  lines.order_id, lines.order_key, lines.store, lines.currency, lines.country, lines.channel,
  lines.is_customer_imputed, lines.is_customer_guessed`;

function creditNotes(counts: RowCounts): string {
  const isClaim = counts.get('refunds') ? `AND row_id NOT IN (SELECT row_id FROM refunds WHERE origin = 'row')` : '';
  return `
    SELECT
      file_number, line, ${FROM_LINE}, customer_id, ordered_at, ordered_at AS returned_at, sku, description, category,
      is_description_imputed, abs(quantity) AS quantity, abs(measure) AS measure, abs(revenue) AS amount
    FROM lines WHERE reason IS NULL AND is_return ${isClaim}`;
}

const REFUND_ROWS = `
  SELECT
    refunds.file_number, refunds.line, claim, ${FROM_LINE}, coalesce(lines.customer_id, sale.customer_id) AS customer_id,
    lines.ordered_at, refunds.returned_at, refunds.sku,
    CASE WHEN refunds.sku IS NOT NULL THEN lines.description END AS description, lines.category, lines.is_description_imputed,
    units AS quantity, refunds.measure, refunds.value AS amount
  FROM refunds
  JOIN lines ON lines.row_id = source_row
  JOIN claimed_orders ON claimed_orders.order_key = refunds.order_key
  JOIN lines AS sale ON sale.row_id = order_row
  WHERE origin = 'row'`;

const FEED_REFUNDS = `
  SELECT
    refunds.file_number, refunds.line, claim, ${FROM_LINE}, lines.customer_id, feed.ordered_at, refunds.returned_at, refunds.sku,
    refunds.description, CASE WHEN refunds.sku IS NOT NULL THEN lines.category END AS category, return_reason AS reason, is_repeat,
    CASE WHEN kind <> 'unmatched' AND NOT is_repeat THEN units END AS quantity, refunds.measure,
    CASE WHEN kind <> 'unmatched' AND NOT is_repeat THEN refunds.value END AS amount
  FROM refunds
  JOIN feed_refunds AS feed USING (feed_row)
  JOIN lines ON lines.row_id = source_row`;

/** An export seldom says when money went back, so a derived return is dated as its order unless it does. */
const DERIVED_RETURNS = `
  SELECT
    refunds.file_number, refunds.line, ${FROM_LINE}, lines.customer_id, lines.ordered_at,
    coalesce(refunds.returned_at, lines.ordered_at) AS returned_at, shares.sku, lines.description, lines.category,
    lines.is_description_imputed, shares.units AS quantity, refunds.measure, shares.value AS amount, true AS is_derived,
    CASE WHEN kind = 'rest' THEN 'REFUNDED OR CANCELLED' ELSE 'PARTLY REFUNDED' END AS reason
  FROM refunds
  JOIN refund_shares AS shares USING (claim)
  JOIN lines ON lines.row_id = CASE WHEN kind = 'amount' THEN first_row ELSE source_row END
  WHERE origin = 'derived'`;

/** A refund with no order has no amount yet. */
function waitingRefunds(currency: string): string {
  return `
    SELECT
      file_number, line, order_id, order_id AS order_key, store, coalesce(currency, ${literal(currency)}) AS currency,
      ordered_at, returned_at, sku, return_reason AS reason
    FROM feed_refunds WHERE reason IS NULL AND order_key IS NULL`;
}

const DEFAULTS = `
  SELECT
    CAST(NULL AS BIGINT) AS claim, CAST(NULL AS VARCHAR) AS reason, false AS is_derived, false AS is_repeat
  WHERE false`;

const REFUND_NUMBER = `
  CASE WHEN sku IS NULL AND claim IS NOT NULL THEN row_number() OVER (PARTITION BY file_number, line ORDER BY claim) END`;

const FLAGS = ['is_derived', 'is_repeat', 'is_customer_imputed', 'is_customer_guessed', 'is_description_imputed'];

/** A query for the batch's rows of `silver_returns`, with `file_number` in place of their lineage. */
export function returnRows({ settings }: Batch, counts: RowCounts): string {
  const hasClaims = Boolean(counts.get('refunds'));
  const parts = [
    DEFAULTS,
    creditNotes(counts),
    hasClaims && counts.get('refund_rows') && REFUND_ROWS,
    hasClaims && counts.get('feed_refunds') && FEED_REFUNDS,
    hasClaims && counts.get('derived_refunds') && DERIVED_RETURNS,
    counts.get('feed_refunds') && waitingRefunds(settings.currency),
  ];
  return `
    SELECT
      * REPLACE (${FLAGS.map((flag) => `coalesce(${flag}, false) AS ${flag}`).join(', ')}),
      ${hasClaims ? REFUND_NUMBER : 'CAST(NULL AS BIGINT)'} AS refund_number
    FROM (${parts.filter(Boolean).join('\nUNION ALL BY NAME\n')})`;
}

/** A query for the batch's rows of `silver_return_shares`, likewise. It reads the table `returns`. */
export const RETURN_SHARE_ROWS = `
  SELECT file_number, line, refund_number, ordered_at, shares.sku, shares.description, units AS quantity, value AS amount
  FROM returns JOIN refund_shares AS shares USING (claim)
  WHERE refund_number IS NOT NULL`;
