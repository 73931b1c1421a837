import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { ORDERS, REVENUES } from '../sql/movements.js';
import { ORDER_MOVEMENTS, unpricedTieBreaker } from '../sql/sums.js';

const { currency, revenue, net_revenue, orders } = COLUMNS;

export const goldCustomers: KpiTable = {
  name: 'gold_customers',
  grain: 'A known customer and currency. A customer with only returns has no orders and a negative net revenue.',
  columns: {
    customer_id: required('string', 'The customer.'),
    currency,
    revenue,
    net_revenue,
    orders,
    first_order_at: optional('timestamp', 'The time of the first sale.'),
    last_order_at: optional('timestamp', 'The time of the last sale.'),
    rank: required('int', 'By revenue within the currency, or by orders if it has no prices. Ties go by customer.'),
  },
  sortedBy: ['currency', 'rank'],
  sql: () => `
    WITH movements AS (${ORDER_MOVEMENTS}),
    totals AS (
      SELECT
        customer_id, currency, ${REVENUES}, ${ORDERS},
        min(sale_at) AS first_order_at, max(sale_at) AS last_order_at
      FROM movements
      WHERE customer_id IS NOT NULL
      GROUP BY customer_id, currency
    ),
    sortable AS (SELECT *, ${unpricedTieBreaker('orders')} FROM totals)
    SELECT
      customer_id, currency, revenue, net_revenue, orders, first_order_at, last_order_at,
      row_number() OVER (PARTITION BY currency ORDER BY revenue DESC, tie_breaker DESC, customer_id) AS rank
    FROM sortable`,
};
