import { literal } from '../../../lake/sql.js';
import { ORDER_AMOUNTS } from '../typing/line-columns.js';
import { rowRuleReason } from './row-rules.js';
import { filesWithTrait, hasField, type Step, type StepContext } from './step.js';

// Orders and their items may come in separate files, in any order.

/** The reason on a row of a file of orders that does not count as a line. Such a row goes to `silver_orders`. */
export const KEPT_AS_ORDER = 'kept_as_order';

/** The reason on an item with no date, until exactly one order has its number. */
export const NO_ORDER = 'no_order';

/** What an item takes from its order, where its own file does not say. */
const INHERITED = [
  'customer_id',
  'country',
  'channel',
  'coupon',
  'priority',
  'ship_method',
  'store',
  'ordered_at',
  'order_day',
  ...ORDER_AMOUNTS,
];

const hasOrderFiles = (context: StepContext): boolean => filesWithTrait(context, 'hasRowPerOrder').length > 0;

const replacedOrderRows: Step = {
  name: 'replaced_order_rows',
  grain: 'A row of a file of orders whose order a later file of orders has too.',
  applies: hasOrderFiles,
  updates: ['reason'],
  sql: () => `
    SELECT
      row_id,
      CASE WHEN revenue = arg_max(revenue, (file_number, line)) OVER same_order THEN 'overlap' ELSE 'superseded' END AS reason
    FROM lines
    WHERE is_order_row AND is_readable AND NOT is_return
    WINDOW same_order AS (PARTITION BY order_key)
    QUALIFY file_number < max(file_number) OVER same_order`,
};

const itemsOfOrders: Step = {
  name: 'items_of_orders',
  grain: 'An item whose order is in a file of orders, with what it takes from that order.',
  applies: hasOrderFiles,
  updates: [...INHERITED, 'currency', 'is_return'],
  sql: ({ settings }) => `
    WITH orders AS (
      FROM lines
      WHERE is_order_row AND ordered_at IS NOT NULL AND (is_readable OR reason = 'cancelled')
      QUALIFY row_number() OVER (PARTITION BY order_key, is_return ORDER BY file_number DESC, line DESC) = 1
    )
    SELECT
      item.row_id,
      ${INHERITED.map((column) => `coalesce(item.${column}, orders.${column}) AS ${column}`).join(',\n')},
      CASE WHEN item.currency = ${literal(settings.currency)} THEN orders.currency ELSE item.currency END AS currency,
      item.is_return OR orders.is_return AS is_return,
      orders.row_id AS order_row_id
    FROM lines AS item
    JOIN orders USING (order_id)
    WHERE NOT item.is_order_row AND item.is_readable
      AND coalesce(item.store = orders.store, true)
      AND coalesce(CAST(item.ordered_at AS DATE) = CAST(orders.ordered_at AS DATE), true)
      AND (item.currency = orders.currency OR ${literal(settings.currency)} IN (item.currency, orders.currency))
    -- A number may have a row for its sale and one for its refund. An item takes the one of its own kind.
    QUALIFY count(*) OVER (PARTITION BY item.row_id, orders.is_return) = 1
      AND rank() OVER (PARTITION BY item.row_id ORDER BY orders.is_return <> item.is_return) = 1`,
};

const recleanedItems: Step = {
  name: 'recleaned_items',
  grain: 'An item that was excluded for having no customer, and has one from its order.',
  applies: (context) => hasOrderFiles(context) && context.cleaning.noCustomer === 'exclude',
  after: ['items_of_orders'],
  updates: ['reason'],
  sql: (context) => `
    SELECT row_id, ${rowRuleReason(context)} AS reason FROM lines WHERE reason = 'no_customer' AND customer_id IS NOT NULL`,
};

const ordersWithItems: Step = {
  name: 'orders_with_items',
  grain: "A row of a file of orders that is no line, since it has items or no total. It takes its items' identity.",
  applies: hasOrderFiles,
  updates: ['reason', 'store', 'currency'],
  sql: () => `
    WITH items AS (
      SELECT order_key, lines.is_return, min(items_of_orders.store) AS store, min(items_of_orders.currency) AS currency
      FROM items_of_orders JOIN lines ON lines.row_id = order_row_id
      GROUP BY ALL
    )
    SELECT
      row_id,
      CASE WHEN is_readable AND coalesce(reason NOT IN ('overlap', 'superseded'), true) THEN '${KEPT_AS_ORDER}' ELSE reason END AS reason,
      coalesce(lines.store, items.store) AS store,
      coalesce(items.currency, lines.currency) AS currency
    FROM lines
    LEFT JOIN items USING (order_key, is_return)
    WHERE is_order_row AND (items.currency IS NOT NULL OR NOT has_money)`,
};

const waitingItems: Step = {
  name: 'waiting_items',
  grain: 'An item with no date, whose order has not come.',
  applies: ({ files }) => files.some((file) => !hasField(file, 'ordered_at')),
  updates: ['reason', 'is_readable'],
  sql: () =>
    `SELECT row_id, '${NO_ORDER}' AS reason, false AS is_readable FROM lines WHERE is_readable AND ordered_at IS NULL`,
};

export const ORDERS_AND_ITEMS_STEPS: readonly Step[] = [
  replacedOrderRows,
  itemsOfOrders,
  recleanedItems,
  ordersWithItems,
  waitingItems,
];
