import type { View } from '../sql/definition.js';
import { COUNTRY, decimal, KNOWN_CUSTOMER, SALES, STORE_NAME } from '../sql/fragments.js';

export const highValueLines: View = {
  name: 'v_high_value_lines',
  grain: 'A sold line whose revenue is over the highValue setting.',
  sql: (dialect, { highValue }) => `
    SELECT
      order_id, sku, description, quantity, unit_price, revenue, currency, ${dialect.viewTime('ordered_at')} AS ordered_at,
      ${KNOWN_CUSTOMER} AS customer_id, ${COUNTRY} AS country, source_file, line,
      order_key, ${STORE_NAME} AS store, measure
    FROM ${SALES}
    WHERE revenue > ${decimal(highValue)}`,
};
