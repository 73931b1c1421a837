import { anyFileHas, hasField, type Step } from './step.js';

// These steps complete what identifies each row's order. `order_key` follows from their results.

const singleRowOrders: Step = {
  name: 'single_row_orders',
  grain: 'A row that is an order by itself, in a file with no order numbers. Equal rows are told apart by a count.',
  applies: ({ files }) => files.some((file) => !hasField(file, 'order_id')),
  updates: ['order_id'],
  sql: () => `
    SELECT row_id, order_id || '-' || row_number() OVER (PARTITION BY file_number, order_key ORDER BY line) AS order_id
    FROM lines
    WHERE grouped_by = 'row' AND order_id IS NOT NULL`,
};

const adoptedStores: Step = {
  name: 'adopted_stores',
  grain: 'A row with no store, whose order is that of exactly one store.',
  applies: (context) =>
    anyFileHas(context, 'store') || context.files.some(({ reading }) => reading.store !== undefined),
  updates: ['store'],
  sql: () => `
    WITH storeless AS (
      SELECT row_id, order_id, currency, CAST(ordered_at AS DATE) AS day, is_return, order_day FROM lines WHERE store IS NULL
    ),
    store_orders AS (
      SELECT DISTINCT order_id, currency, CAST(ordered_at AS DATE) AS day, order_day, store FROM lines
      WHERE store IS NOT NULL AND order_id IN (SELECT order_id FROM storeless)
    )
    SELECT row_id, min(store) AS store
    FROM storeless
    JOIN store_orders USING (order_id, currency)
    -- A refund comes on a later day than its order.
    WHERE storeless.day = store_orders.day OR (is_return AND storeless.order_day IS NULL AND store_orders.order_day IS NULL)
    GROUP BY row_id
    HAVING count(DISTINCT store) = 1`,
};

const adoptedDays: Step = {
  name: 'adopted_days',
  grain: 'A row from a source with unique numbers, whose order a source with reused numbers has too, on the same day.',
  applies: ({ files }) => new Set(files.map(({ reading }) => reading.hasReusedNumbers)).size > 1,
  updates: ['order_day'],
  sql: () => `
    SELECT row_id, CAST(ordered_at AS DATE) AS order_day
    FROM lines
    SEMI JOIN lines AS other
      ON other.order_id = lines.order_id AND other.currency = lines.currency AND other.store IS NOT DISTINCT FROM lines.store
      AND other.order_day = CAST(lines.ordered_at AS DATE)
    WHERE order_day IS NULL`,
};

export const IDENTITY_STEPS: readonly Step[] = [singleRowOrders, adoptedStores, adoptedDays];
