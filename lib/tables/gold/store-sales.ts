import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { ORDERS_AND_CUSTOMERS, REVENUES } from '../sql/movements.js';
import { ORDER_MOVEMENTS } from '../sql/sums.js';

const { store, year, month, currency, revenue, net_revenue, orders, customers, average_order_value } = COLUMNS;

export const goldStoreSales: KpiTable = {
  name: 'gold_store_sales',
  grain: 'A store, month and currency. A return counts in the month of the return, not of the sale.',
  columns: {
    store,
    year,
    month,
    currency,
    revenue,
    net_revenue,
    orders,
    customers,
    average_order_value,
  },
  sortedBy: ['store', 'year', 'month', 'currency'],
  sql: (dialect) => `
    WITH movements AS (${ORDER_MOVEMENTS}),
    months AS (
      SELECT store, year(moved_at) AS year, month(moved_at) AS month, currency, ${REVENUES}, ${ORDERS_AND_CUSTOMERS}
      FROM movements
      GROUP BY 1, 2, 3, 4
    )
    SELECT *, ${dialect.moneyPer('revenue', 'nullif(orders, 0)')} AS average_order_value
    FROM months`,
};
