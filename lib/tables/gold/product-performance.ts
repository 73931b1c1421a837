import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { isProduct } from '../sql/fragments.js';

const { sku, year, country, currency, revenue, quantity } = COLUMNS;

const tier = (measure: string): string => `
  CASE ntile(3) OVER (PARTITION BY sold.currency ORDER BY sold.${measure}, sold.sku, year, country)
    WHEN 1 THEN 'Low' WHEN 2 THEN 'Medium' ELSE 'High'
  END`;

export const goldProductPerformance: KpiTable = {
  name: 'gold_product_performance',
  grain: 'A product in a year, country and currency.',
  columns: {
    sku,
    description: optional('string', 'Its name in gold_top_products.'),
    category: required('string', 'Its category in gold_dim_product.'),
    year,
    country,
    currency,
    revenue,
    quantity,
    profit: required('money', "From the files' profit or cost, else estimated for each line from the cost ratio."),
    margin: optional('double', 'Profit divided by revenue. Null where revenue is 0.'),
    is_profit_estimated: required('boolean', "Whether any line's profit is estimated."),
    sales_tier: required('string', 'Low, Medium or High: its third of the rows in the currency, by revenue.'),
    profit_tier: required('string', 'Its third of those rows by profit.'),
  },
  sortedBy: ['sku', 'year', 'country', 'currency'],
  sql: (_, settings) => `
    WITH sold AS (
      SELECT
        sku, year(ordered_at) AS year, country, currency,
        CAST(sum(revenue) AS DECIMAL(18, 4)) AS revenue,
        sum(quantity) AS quantity,
        CAST(sum(profit) AS DECIMAL(18, 4)) AS profit,
        sum(costed_lines) < sum(lines) AS is_profit_estimated
      FROM product_sums WHERE ${isProduct(settings)}
      GROUP BY 1, 2, 3, 4
    )
    SELECT
      sold.*, product.description, product.category,
      CAST(profit AS DOUBLE) / nullif(CAST(sold.revenue AS DOUBLE), 0) AS margin,
      ${tier('revenue')} AS sales_tier,
      ${tier('profit')} AS profit_tier
    FROM sold
    JOIN gold_dim_product AS product ON product.sku = sold.sku`,
};
