import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { CUSTOMER_KEY, dateId, NOT_AVAILABLE } from '../sql/fragments.js';

const { currency, customer_key, date_id } = COLUMNS;

export const goldFactReturns: KpiTable = {
  name: 'gold_fact_returns',
  grain: 'A returned line. A returned order has a row for each of its products, once it is in the lake.',
  columns: {
    order_id: required('string', 'The order or credit note.'),
    date_id,
    returned_at: required('timestamp', 'The time of the return.'),
    sku: required('string', 'The product. Not Available where the return has no lines to go by.'),
    description: optional('string', 'The product name on the line.'),
    customer_id: customer_key,
    country: optional('string', 'The country, where the source names one.'),
    quantity: optional('long', 'Units returned.'),
    amount: optional('money', 'The value returned. Null until the order is in the lake.'),
    currency,
    reason: required('string', 'Why it came back, or Not Available.'),
  },
  sortedBy: ['returned_at', 'order_id', 'sku'],
  sql: () => `
    WITH returned AS (
      SELECT *, CAST(ordered_at AS DATE) AS order_day FROM silver_returns WHERE NOT is_repeat
    ),
    sold AS (
      SELECT
        order_id, CAST(ordered_at AS DATE) AS order_day, currency, sku, min(description) AS description,
        sum(quantity) AS quantity, sum(revenue) AS revenue,
        sum(sum(revenue)) OVER (PARTITION BY order_id, CAST(ordered_at AS DATE), currency) AS order_revenue
      FROM silver_sales
      WHERE order_id IN (SELECT order_id FROM returned WHERE sku IS NULL)
      GROUP BY order_id, CAST(ordered_at AS DATE), currency, sku
    )
    SELECT
      returned.order_id, ${dateId('returned_at')} AS date_id, returned_at,
      coalesce(returned.sku, sold.sku, ${NOT_AVAILABLE}) AS sku, coalesce(returned.description, sold.description) AS description,
      ${CUSTOMER_KEY} AS customer_id, country,
      coalesce(sold.quantity, returned.quantity) AS quantity, coalesce(sold.revenue, amount) AS amount,
      returned.currency, coalesce(reason, ${NOT_AVAILABLE}) AS reason
    FROM returned
    -- A refund of some other sum than the order's cannot be told apart by product, and stays one row.
    LEFT JOIN sold
      ON returned.sku IS NULL AND sold.order_id = returned.order_id AND sold.order_day = returned.order_day
      AND sold.currency = returned.currency AND sold.order_revenue = returned.amount`,
};
