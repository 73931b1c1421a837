import type { View } from '../sql/definition.js';
import { isProduct, NOT_AVAILABLE, STORE_NAME } from '../sql/fragments.js';
import { MOVEMENTS } from '../sql/movements.js';

/** Two products may share a name, and a chart that groups by the name alone would merge them. */
const productLabel = (name: string): string => `coalesce(${name} || ' (' || sku || ')', sku)`;

const PRODUCTS =
  '(SELECT sku AS product_sku, description AS product_name, category, brand FROM gold_dim_product) AS products ON product_sku = sku';

export const movements: View = {
  name: 'v_movements',
  grain:
    'A sold or returned line, on its own date. Sums give gross and net figures, and distinct counts of sale_order_key and sale_customer_id give orders and customers.',
  sql: (dialect, settings) => `
    WITH movements AS (${MOVEMENTS})
    SELECT
      ${dialect.viewTime('moved_at')} AS moved_at, currency, country,
      sku, ${productLabel('product_name')} AS product, category, brand,
      CASE WHEN ${isProduct(settings)} THEN 'Product' ELSE 'Other' END AS line_kind,
      customer_id, CASE WHEN customer_id IS NULL THEN 'Guest' ELSE 'Known' END AS customer_kind, region,
      sale_order_id, sale_customer_id, quantity, net_quantity, revenue, net_revenue, sale_order_key, store
    FROM movements
    LEFT JOIN ${PRODUCTS}
    LEFT JOIN (SELECT customer_id AS region_customer_id, region FROM gold_dim_customer) AS regions
      ON region_customer_id = coalesce(customer_id, ${NOT_AVAILABLE})`,
};

export const returnLines: View = {
  name: 'v_return_lines',
  grain: 'A returned line, with its product and reason. It has no amount until its order is in the lake.',
  sql: (dialect) => `
    SELECT
      order_id, ${dialect.viewTime('returned_at')} AS returned_at, currency,
      sku, ${productLabel('product_name')} AS product, category, reason, quantity, amount,
      order_key, ${STORE_NAME} AS store
    FROM gold_fact_returns
    LEFT JOIN ${PRODUCTS}`,
};

export const productProfit: View = {
  name: 'v_product_profit',
  grain: 'A product in a year, country and currency, with its profit and whether that is estimated.',
  sql: () => `
    SELECT
      sku, ${productLabel('description')} AS product, category, year, country, currency, quantity, revenue, profit,
      CASE WHEN is_profit_estimated THEN 'Estimated' ELSE 'Reported' END AS profit_basis
    FROM gold_product_performance`,
};
