import { IN_LINE_ORDER } from './shares.js';
import type { Step } from './step.js';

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

export const DISCOUNT_LINE_STEPS: readonly Step[] = [negativeLines, discountLines, discountedLines];
