import type { View } from '../sql/definition.js';
import { COUNTRY, KNOWN_CUSTOMER, SALES, STORE_NAME } from '../sql/fragments.js';

export const salesLines: View = {
  name: 'v_sales_lines',
  grain: "A sold line, with its calendar and its product's tiers in that year and country.",
  sql: (dialect) => `
    WITH lines AS (
      SELECT
        order_id, sku, coalesce(description, product_name) AS description, coalesce(category, product_category) AS category, quantity, unit_price, revenue, currency,
        ${dialect.viewTime('ordered_at')} AS ordered_at,
        year(ordered_at) AS year, month(ordered_at) AS month,
        ${dialect.monthName('ordered_at')} AS month_name, ${dialect.dayName('ordered_at')} AS weekday,
        ${KNOWN_CUSTOMER} AS customer_id, ${COUNTRY} AS country, channel, priority, ship_method,
        order_key, ${STORE_NAME} AS store, measure
      FROM ${SALES}
      LEFT JOIN (SELECT sku AS product_sku, description AS product_name, category AS product_category FROM gold_dim_product) AS products
        ON product_sku = sku
    )
    SELECT
      order_id, lines.sku, lines.description, lines.category, lines.quantity, unit_price, lines.revenue, lines.currency,
      ordered_at, lines.year, month, month_name, weekday, customer_id, lines.country, channel, priority, ship_method,
      sales_tier, profit_tier, order_key, store, measure
    FROM lines
    LEFT JOIN gold_product_performance AS product
      ON product.sku = lines.sku AND product.year = lines.year
      AND product.country = lines.country AND product.currency = lines.currency`,
};
