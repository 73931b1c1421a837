import { LINE_STATE_FIELDS, ORDER_STATE_FIELDS } from '../typing/meanings.js';
import { IS_OPEN } from './row-rules.js';
import { anyFileHas, type Step, type StepContext } from './step.js';

const hasOrderStates = (context: StepContext): boolean => anyFileHas(context, ...ORDER_STATE_FIELDS);

const orderStates: Step = {
  name: 'order_states',
  grain: 'A sold row whose state is not that which the latest file with a status gives to its whole order.',
  applies: hasOrderStates,
  updates: ['order_state', 'cancelled_at', 'unknown_word'],
  sql: () => `
    WITH stated AS (
      SELECT order_key, file_number, order_state, cancelled_at, unknown_word FROM lines
      WHERE order_state IS NOT NULL AND NOT is_return AND NOT is_replaced AND (is_readable OR reason = 'cancelled')
      QUALIFY file_number = max(file_number) OVER (PARTITION BY order_key)
    ),
    orders AS (
      -- Where the rows of one order disagree, the column is about lines, and each row keeps its own state.
      SELECT order_key, min(order_state) AS order_state, min(cancelled_at) AS cancelled_at, min(unknown_word) AS unknown_word
      FROM stated GROUP BY order_key HAVING count(DISTINCT order_state) = 1
    )
    SELECT row_id, orders.order_state, orders.cancelled_at, coalesce(orders.unknown_word, lines.unknown_word) AS unknown_word
    FROM lines JOIN orders USING (order_key)
    WHERE NOT is_return AND (lines.order_state IS DISTINCT FROM orders.order_state OR lines.cancelled_at IS DISTINCT FROM orders.cancelled_at)`,
};

const reversedLines: Step = {
  name: 'reversed_lines',
  grain:
    'A sold row that a negative void row of its order mirrors. Where the row was rung up twice, its duplicate is the one.',
  applies: (context) => anyFileHas(context, 'line_type'),
  updates: ['reason'],
  sql: () => `
    WITH reversals AS (
      SELECT order_key, sku, abs(quantity) AS quantity, abs(unit_price) AS unit_price, count(*) AS reversals
      FROM lines WHERE is_reversal AND ${IS_OPEN} GROUP BY ALL
    )
    SELECT row_id, 'cancelled' AS reason
    FROM lines JOIN reversals USING (order_key, sku, quantity, unit_price)
    WHERE NOT is_return AND coalesce(reason = 'duplicate', true)
    QUALIFY row_number() OVER (
      PARTITION BY order_key, sku, quantity, unit_price
      ORDER BY line_state IS DISTINCT FROM 'cancelled', reason IS NULL, file_number DESC, line DESC
    ) <= reversals`,
};

const cancelledLines: Step = {
  name: 'cancelled_lines',
  grain:
    'A row that is cancelled, by itself or with its order. This comes after restatement, so a later cancellation replaces a sale.',
  applies: (context) => hasOrderStates(context) || anyFileHas(context, ...LINE_STATE_FIELDS),
  updates: ['reason'],
  sql: () => `
    SELECT row_id, 'cancelled' AS reason FROM lines
    WHERE 'cancelled' IN (line_state, order_state) AND coalesce(reason IN ('zero_quantity', 'negative_price', 'free_item'), true)`,
};

export const STATUS_STEPS: readonly Step[] = [orderStates, reversedLines, cancelledLines];
