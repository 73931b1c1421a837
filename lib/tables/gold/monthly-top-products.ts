import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { isProduct } from '../sql/fragments.js';
import { unpricedTieBreaker } from '../sql/sums.js';

const { year, month, currency, sku, quantity, revenue } = COLUMNS;

export const goldMonthlyTopProducts: KpiTable = {
  name: 'gold_monthly_top_products',
  grain: "One of a month's ten best products within a currency: by revenue, or by units if it has no prices.",
  columns: {
    year,
    month,
    currency,
    rank: required('int', 'From 1 to 10; ties go by SKU.'),
    sku,
    description: optional('string', 'Its name in gold_top_products.'),
    quantity,
    revenue,
  },
  sortedBy: ['year', 'month', 'currency', 'rank'],
  sql: (_, settings) => `
    WITH sold AS (
      SELECT
        year(ordered_at) AS year, month(ordered_at) AS month, currency, sku,
        sum(quantity) AS quantity, sum(revenue) AS revenue
      FROM product_sums WHERE ${isProduct(settings)}
      GROUP BY 1, 2, 3, 4
    ),
    sortable AS (SELECT *, ${unpricedTieBreaker('quantity')} FROM sold),
    ranked AS (
      SELECT
        year, month, sortable.currency, sortable.sku, product.description, sortable.quantity, sortable.revenue,
        row_number() OVER (PARTITION BY year, month, sortable.currency ORDER BY sortable.revenue DESC, tie_breaker DESC, sortable.sku) AS rank
      FROM sortable
      JOIN gold_dim_product AS product ON product.sku = sortable.sku
    )
    SELECT * FROM ranked WHERE rank <= 10`,
};
