import { optional } from '../../lake/table.js';
import type { KpiTable } from './definition.js';
import { COUNTRY, HOMES, KNOWN_CUSTOMER, lineProfit, movementsOf } from './fragments.js';

// Working tables, never committed. They are the only full passes over silver: the KPI tables sum them further.

const [text, money, count] = [optional('string', ''), optional('money', ''), optional('long', '')];
const time = optional('timestamp', '');

export const orderSums: KpiTable = {
  name: 'order_sums',
  grain: 'The lines of an order that share their time, customer, country and currency.',
  columns: {
    order_id: text,
    ordered_at: time,
    customer_id: text,
    own_country: text,
    country: text,
    currency: text,
    lines: count,
    quantity: count,
    revenue: money,
  },
  sql: () => `
    WITH sums AS (
      SELECT
        order_id, ordered_at, customer_id, is_customer_guessed, country, currency,
        count(*) AS lines, sum(quantity) AS quantity, sum(revenue) AS revenue
      FROM silver_sales GROUP BY 1, 2, 3, 4, 5, 6
    )
    SELECT
      order_id, ordered_at, ${KNOWN_CUSTOMER} AS customer_id, country AS own_country, ${COUNTRY} AS country, currency,
      lines, quantity, revenue
    FROM sums LEFT JOIN ${HOMES} ON resident = ${KNOWN_CUSTOMER}`,
};

export const productSums: KpiTable = {
  name: 'product_sums',
  grain: 'Lines of a product that share their month, name, category, country and currency.',
  columns: {
    sku: text,
    description: text,
    category: text,
    ordered_at: time,
    country: text,
    currency: text,
    lines: count,
    named_lines: count,
    costed_lines: count,
    quantity: count,
    revenue: money,
    profit: money,
  },
  sql: (_, settings) => `
    WITH sums AS (
      SELECT
        sku, description, category, date_trunc('month', ordered_at) AS ordered_at, country, currency,
        CASE WHEN country IS NULL THEN ${KNOWN_CUSTOMER} END AS buyer,
        count(*) AS lines, count(CASE WHEN NOT is_description_imputed THEN 1 END) AS named_lines, count(profit) AS costed_lines,
        sum(quantity) AS quantity, sum(revenue) AS revenue, sum(${lineProfit(settings)}) AS profit
      FROM silver_sales GROUP BY 1, 2, 3, 4, 5, 6, 7
    )
    SELECT
      sku, description, category, ordered_at, ${COUNTRY} AS country, currency,
      lines, named_lines, costed_lines, quantity, revenue, profit
    FROM sums LEFT JOIN ${HOMES} ON resident = buyer`,
};

const NO_TEXT = 'CAST(NULL AS VARCHAR)';

/** Sales and returns, for figures that need no product. */
export const ORDER_MOVEMENTS = movementsOf(`SELECT *, ${NO_TEXT} AS sku, ${NO_TEXT} AS description FROM order_sums`);

/** Sales and returns, for figures that need no order, customer or day. */
export const PRODUCT_MOVEMENTS = movementsOf(
  `SELECT *, ${NO_TEXT} AS order_id, ${NO_TEXT} AS customer_id FROM product_sums`,
);
