import type { View } from '../sql/definition.js';
import { MOVEMENTS, ORDERS_AND_CUSTOMERS, REVENUES } from '../sql/movements.js';

export const annualRevenue: View = {
  name: 'v_annual_revenue',
  grain: 'A year and currency.',
  sql: () => `
    WITH movements AS (${MOVEMENTS})
    SELECT year(moved_at) AS year, currency, ${REVENUES}, ${ORDERS_AND_CUSTOMERS}
    FROM movements
    GROUP BY 1, 2`,
};
