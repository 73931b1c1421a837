import type { SqlSession } from '../../lake/ports.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import type { Source } from '../run/sources.js';

// Some exports give a discount and a refund for the whole order. Each counts once, spread over the order's lines by their
// revenue. Shares are differences of running totals, so that they add up to the whole to the last decimal.

export const hasOrderTerms = (sources: readonly Source[]): boolean =>
  sources.some(({ columns }) => layoutNamed(columns.layout).orderFields);

const tenThousandths = (amount: string): string => `CAST(CAST(${amount} AS DECIMAL(30, 4)) * 10000 AS HUGEINT)`;

/** A line's share of `amount`, in a query over `SOLD_LINES`. */
function shareOf(amount: string): string {
  const upTo = (revenue: string): string =>
    `(${tenThousandths(amount)} * ${tenThousandths(revenue)} // nullif(${tenThousandths('order_revenue')}, 0))`;
  return `CAST(CAST(coalesce(${upTo('running')} - ${upTo('running - revenue')}, 0) AS DECIMAL(30, 0)) * 0.0001 AS DECIMAL(18, 4))`;
}

const SOLD_LINES = `
  SELECT
    rowid AS row_id, revenue, order_terms,
    sum(revenue) OVER whole AS order_revenue, sum(discount) OVER whole AS line_discounts,
    sum(revenue) OVER (whole ORDER BY line) AS running
  FROM lines
  WHERE order_terms IS NOT NULL AND reason IS NULL AND NOT is_return
  WINDOW whole AS (PARTITION BY file_number, order_id)`;

/**
 * Takes each order's discount off its lines, and notes in `refund` what came back of each.
 *
 * The order's discount may repeat its lines' own, or be for shipping. The subtotal tells: only what lies between it and
 * the lines is taken off. A refund may include shipping and tax, and is capped at the order's revenue.
 */
export async function applyOrderTerms(sql: SqlSession): Promise<void> {
  const discount = `greatest(0, least(order_revenue, coalesce(order_terms.discount, 0), CASE
    WHEN order_terms.subtotal IS NULL THEN coalesce(order_terms.discount, 0) - line_discounts
    ELSE order_revenue - order_terms.subtotal
  END))`;
  const refund =
    'CASE WHEN order_terms.is_undone THEN order_revenue ELSE least(order_revenue, coalesce(order_terms.refund, 0)) END';
  await sql.run(`
    UPDATE lines SET revenue = lines.revenue - share, discount = discount + share, profit = profit - share
    FROM (SELECT row_id, ${shareOf(discount)} AS share FROM (${SOLD_LINES})) WHERE rowid = row_id AND share <> 0;
    UPDATE lines SET refund = share
    FROM (SELECT row_id, ${shareOf(refund)} AS share FROM (${SOLD_LINES})) WHERE rowid = row_id AND share <> 0`);
}
