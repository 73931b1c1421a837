import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { isProduct } from '../sql/fragments.js';
import { QUANTITIES, REVENUES } from '../sql/movements.js';
import { PRODUCT_MOVEMENTS, unpricedTieBreaker } from '../sql/sums.js';

const { sku, currency, quantity, revenue, net_revenue } = COLUMNS;

export const goldTopProducts: KpiTable = {
  name: 'gold_top_products',
  grain: 'A product and currency. The SKUs in nonProductSkus, and Not Available, are left out.',
  columns: {
    sku,
    description: optional('string', 'Its name in gold_dim_product.'),
    category: required('string', 'Its category in gold_dim_product.'),
    currency,
    quantity,
    net_quantity: required('long', 'Units sold less units returned.'),
    revenue,
    net_revenue,
    rank: required('int', 'By revenue within the currency, or by units if it has no prices. Ties go by SKU.'),
  },
  sortedBy: ['currency', 'rank'],
  sql: (_, settings) => `
    WITH movements AS (${PRODUCT_MOVEMENTS}),
    totals AS (
      SELECT sku, currency, ${QUANTITIES}, ${REVENUES} FROM movements WHERE ${isProduct(settings)} GROUP BY sku, currency
    ),
    sortable AS (SELECT *, ${unpricedTieBreaker('quantity')} FROM totals)
    SELECT
      sortable.sku, description, category, currency, quantity, net_quantity, revenue, net_revenue,
      row_number() OVER (PARTITION BY currency ORDER BY revenue DESC, tie_breaker DESC, sortable.sku) AS rank
    FROM sortable JOIN gold_dim_product AS product ON product.sku = sortable.sku`,
};
