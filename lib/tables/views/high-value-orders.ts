import type { View } from '../sql/definition.js';
import { COUNTRY, decimal, KNOWN_CUSTOMER, NOT_AVAILABLE, SALES } from '../sql/fragments.js';

export const highValueOrders: View = {
  name: 'v_high_value_orders',
  grain: 'An order whose revenue in a currency is over the highValue setting.',
  sql: (dialect, { highValue }) => `
    SELECT
      min(order_id) AS order_id, currency, ${dialect.viewTime('min(ordered_at)')} AS ordered_at,
      min(${KNOWN_CUSTOMER}) AS customer_id, min(${COUNTRY}) AS country,
      count(*) AS lines, sum(quantity) AS quantity, sum(revenue) AS revenue,
      order_key, coalesce(min(store), ${NOT_AVAILABLE}) AS store
    FROM ${SALES}
    GROUP BY order_key, currency
    HAVING sum(revenue) > ${decimal(highValue)}`,
};
