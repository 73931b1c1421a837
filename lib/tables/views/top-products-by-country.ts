import type { View } from '../sql/definition.js';

export const topProductsByCountry: View = {
  name: 'v_top_products_by_country',
  grain: 'A product in a country and currency, ranked within them.',
  sql: () => `
    WITH totals AS (
      SELECT country, currency, sku, description, sum(quantity) AS quantity, sum(revenue) AS revenue
      FROM gold_product_performance
      GROUP BY country, currency, sku, description
    )
    SELECT
      *,
      row_number() OVER (PARTITION BY country, currency ORDER BY quantity DESC, sku) AS quantity_rank,
      row_number() OVER (PARTITION BY country, currency ORDER BY revenue DESC, sku) AS revenue_rank
    FROM totals`,
};
