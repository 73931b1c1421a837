import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { isProduct } from '../sql/fragments.js';
import { QUANTITIES, REVENUES } from '../sql/movements.js';
import { PRODUCT_MOVEMENTS } from '../sql/sums.js';

const { sku, currency, quantity, revenue, net_revenue } = COLUMNS;

export const goldTopProducts: KpiTable = {
  name: 'gold_top_products',
  grain: 'A product and currency.',
  columns: {
    sku,
    description: optional('string', 'Its name in gold_dim_product.'),
    category: required('string', 'Its category there.'),
    currency,
    quantity,
    net_quantity: required('long', 'Units sold less units returned.'),
    revenue,
    net_revenue,
    rank: required('int', 'By revenue within the currency, then by SKU.'),
  },
  sortedBy: ['currency', 'rank'],
  sql: (_, settings) => `
    WITH movements AS (${PRODUCT_MOVEMENTS}),
    totals AS (
      SELECT sku, currency, ${QUANTITIES}, ${REVENUES} FROM movements WHERE ${isProduct(settings)} GROUP BY sku, currency
    )
    SELECT totals.*, description, category, row_number() OVER (PARTITION BY currency ORDER BY revenue DESC, totals.sku) AS rank
    FROM totals JOIN gold_dim_product AS product ON product.sku = totals.sku`,
};
