import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { ORDERS_AND_CUSTOMERS, REVENUES } from '../sql/movements.js';
import { ORDER_MOVEMENTS } from '../sql/sums.js';

const { country, currency, revenue, net_revenue, orders, customers } = COLUMNS;

export const goldCountrySales: KpiTable = {
  name: 'gold_country_sales',
  grain: 'A country and currency.',
  columns: { country, currency, revenue, net_revenue, orders, customers },
  sortedBy: ['country', 'currency'],
  sql: () => `
    WITH movements AS (${ORDER_MOVEMENTS})
    SELECT country, currency, ${REVENUES}, ${ORDERS_AND_CUSTOMERS}
    FROM movements
    GROUP BY country, currency`,
};
