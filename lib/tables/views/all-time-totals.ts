import type { View } from '../sql/definition.js';
import { MOVEMENTS, ORDERS_AND_CUSTOMERS, QUANTITIES, REVENUES } from '../sql/movements.js';

export const allTimeTotals: View = {
  name: 'v_all_time_totals',
  grain: 'A currency.',
  sql: (dialect) => `
    WITH movements AS (${MOVEMENTS}),
    totals AS (
      SELECT
        currency, ${REVENUES}, ${QUANTITIES}, ${ORDERS_AND_CUSTOMERS},
        ${dialect.viewTime('min(sale_at)')} AS first_order_at, ${dialect.viewTime('max(sale_at)')} AS last_order_at
      FROM movements
      GROUP BY currency
    )
    SELECT *, ${dialect.moneyPer('revenue', 'nullif(orders, 0)')} AS average_order_value
    FROM totals`,
};
