import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { ORDERS_AND_CUSTOMERS, REVENUES } from '../sql/movements.js';
import { ORDER_MOVEMENTS } from '../sql/sums.js';

const { year, month, currency, revenue, net_revenue, orders, customers, average_order_value } = COLUMNS;

export const goldMonthlySales: KpiTable = {
  name: 'gold_monthly_sales',
  grain: 'A month and currency. A return counts in the month of the return, not of the sale.',
  columns: {
    year,
    month,
    currency,
    revenue,
    net_revenue,
    orders,
    customers,
    average_order_value,
  },
  sortedBy: ['year', 'month', 'currency'],
  sql: (dialect) => `
    WITH movements AS (${ORDER_MOVEMENTS}),
    months AS (
      SELECT year(moved_at) AS year, month(moved_at) AS month, currency, ${REVENUES}, ${ORDERS_AND_CUSTOMERS}
      FROM movements
      GROUP BY 1, 2, 3
    )
    SELECT *, ${dialect.moneyPer('revenue', 'nullif(orders, 0)')} AS average_order_value
    FROM months`,
};
