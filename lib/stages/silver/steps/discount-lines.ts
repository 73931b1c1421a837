import { rowRuleReason } from './row-rules.js';
import { IN_LINE_ORDER } from './shares.js';
import { anyFileHas, type Step } from './step.js';

/** It runs before restatement, which has to know the refunds from the sales. */
export const NEGATIVE_REFUNDS: Step = {
  name: 'negative_refunds',
  grain:
    'A row with a negative price and a status of refunded. Beside the sold rows of a refunded order it is a coupon, and else a refund.',
  applies: (context) => anyFileHas(context, 'order_status', 'line_status'),
  updates: ['is_return', 'price_sign', 'reason'],
  sql: (context) => `
    WITH refunded AS (
      SELECT * REPLACE (true AS is_return, 1 AS price_sign), price_sign < 0 AS is_negative
      FROM lines
      WHERE is_readable AND NOT lines.is_return AND 'returned' IN (${anyFileHas(context, 'line_status') ? 'line_state, ' : ''}order_state)
    )
    SELECT row_id, is_return, price_sign, ${rowRuleReason(context)} AS reason
    FROM refunded
    QUALIFY bool_and(is_negative) OVER (PARTITION BY file_number, order_key, ordered_at)`,
};

const negativeLines: Step = {
  name: 'negative_lines',
  grain: 'A sold row with a negative price, such as a coupon.',
  sql: () =>
    `SELECT row_id, file_number, line, order_id, order_key, -revenue AS amount FROM lines WHERE reason = 'negative_price' AND NOT is_return AND revenue < 0`,
};

const discountLines: Step = {
  name: 'discount_lines',
  grain: 'Such a row in an order that sold at least that much, which makes it a discount on the order.',
  after: ['negative_lines'],
  updates: ['reason'],
  sql: () => `
    WITH orders AS (
      SELECT order_key, sum(revenue) AS sold FROM lines
      WHERE order_id IN (SELECT order_id FROM negative_lines) AND reason IS NULL AND NOT is_return
      GROUP BY order_key
    )
    SELECT row_id, order_key, amount, 'order_discount' AS reason
    FROM negative_lines JOIN orders USING (order_key)
    QUALIFY sum(amount) OVER (PARTITION BY order_key ORDER BY amount, file_number, line ROWS UNBOUNDED PRECEDING) <= sold`,
};

const discountedLines: Step = {
  name: 'discounted_lines',
  sharesMoney: true,
  grain: 'A sold row of such an order, with its share of that discount.',
  after: ['discount_lines'],
  updates: ['revenue', 'discount'],
  adjusts: ['profit'],
  sql: () => `
    WITH discounts AS (SELECT order_key, sum(amount) AS amount FROM discount_lines GROUP BY order_key),
    summed AS (
      SELECT
        row_id, revenue, discount, profit, amount,
        sum(revenue) OVER whole AS all_revenue, sum(revenue) OVER (whole ${IN_LINE_ORDER}) AS running_revenue
      FROM lines JOIN discounts USING (order_key)
      WHERE reason IS NULL AND NOT is_return AND revenue > 0
      WINDOW whole AS (PARTITION BY order_key)
    ),
    shared AS (SELECT *, share(amount, revenue, running_revenue, all_revenue) AS taken FROM summed)
    SELECT row_id, revenue - taken AS revenue, discount + taken AS discount, profit - taken AS profit FROM shared`,
};

const negativeReturns: Step = {
  name: 'negative_returns',
  grain: 'An order or credit note with a returned row whose price is negative.',
  sql: () => 'SELECT DISTINCT order_key FROM lines WHERE unit_price < 0 AND is_return',
};

const reducedRefunds: Step = {
  name: 'reduced_refunds',
  grain: 'A row of a credit note that gives back a coupon with the goods. The coupon makes the other rows smaller.',
  sharesMoney: true,
  after: ['negative_returns'],
  updates: ['revenue', 'reason'],
  sql: () => `
    WITH returned AS (
      SELECT
        row_id, file_number, line, order_key, ordered_at, sku, revenue, reason,
        unit_price < 0 AND sign(revenue) = -sign(sum(revenue) FILTER (unit_price > 0 AND reason IS NULL) OVER same_note) AS is_coupon
      FROM lines
      WHERE is_return AND coalesce(reason = 'negative_price', true) AND order_key IN (FROM negative_returns)
      WINDOW same_note AS (PARTITION BY file_number, order_key, ordered_at)
    ),
    summed AS (
      SELECT
        *,
        CASE WHEN is_coupon THEN 0 ELSE abs(revenue) END AS weight,
        sum(abs(revenue)) FILTER (is_coupon) OVER same_note AS coupons,
        sum(weight) OVER same_note AS all_weights, sum(weight) OVER (same_note ${IN_LINE_ORDER}) AS running_weight
      FROM returned
      WHERE is_coupon OR reason IS NULL
      WINDOW same_note AS (PARTITION BY file_number, order_key, ordered_at)
    )
    SELECT
      row_id,
      revenue - sign(revenue) * share(coupons, weight, running_weight, all_weights) AS revenue,
      CASE WHEN is_coupon THEN 'order_discount' END AS reason
    FROM summed WHERE coupons <= all_weights`,
};

export const DISCOUNT_LINE_STEPS: readonly Step[] = [
  negativeLines,
  discountLines,
  discountedLines,
  negativeReturns,
  reducedRefunds,
];
