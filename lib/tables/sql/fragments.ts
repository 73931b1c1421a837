import { literals } from '../../lake/sql.js';
import type { GoldSettings } from './definition.js';

export const NOT_AVAILABLE = `'Not Available'`;

/** A customer filled in from the whole file is no evidence of who bought. */
export const KNOWN_CUSTOMER = 'CASE WHEN NOT is_customer_guessed THEN customer_id END';

export const CUSTOMER_KEY = `coalesce(${KNOWN_CUSTOMER}, ${NOT_AVAILABLE})`;

export const dateId = (time: string): string => `year(${time}) * 10000 + month(${time}) * 100 + day(${time})`;

export const HOMES =
  '(SELECT customer_id AS resident, coalesce(country, country_code) AS home FROM silver_customers) AS homes';

/** Sales beside their customers' master data, in which `COUNTRY` can be used. */
export const SALES = `silver_sales LEFT JOIN ${HOMES} ON resident = ${KNOWN_CUSTOMER}`;

export const COUNTRY = `coalesce(country, home, ${NOT_AVAILABLE})`;

/**
 * Sales and returns as one relation, on which a plain sum gives both the gross and the net figure. The `sale_` columns
 * are null on a return, so that counting them counts sales alone.
 */
export const movementsOf = (sales: string): string => `
  SELECT
    currency, country, sku, description, ordered_at AS moved_at, customer_id,
    quantity, quantity AS net_quantity, revenue, revenue AS net_revenue,
    order_id AS sale_order_id, customer_id AS sale_customer_id, ordered_at AS sale_at
  FROM (${sales}) AS sales
  UNION ALL
  SELECT
    currency, ${COUNTRY}, sku, description, returned_at, nullif(customer_id, ${NOT_AVAILABLE}),
    0, -quantity, CAST(0 AS DECIMAL(18, 4)), -amount,
    NULL, NULL, NULL
  FROM gold_fact_returns LEFT JOIN ${HOMES} ON resident = customer_id
  WHERE amount IS NOT NULL`;

export const MOVEMENTS = movementsOf(`
  SELECT currency, ${COUNTRY} AS country, sku, description, ordered_at, ${KNOWN_CUSTOMER} AS customer_id, quantity, revenue, order_id
  FROM ${SALES}`);

export const REVENUES = 'sum(revenue) AS revenue, sum(net_revenue) AS net_revenue';

export const QUANTITIES = 'sum(quantity) AS quantity, sum(net_quantity) AS net_quantity';

export const ORDERS_AND_CUSTOMERS =
  'count(DISTINCT sale_order_id) AS orders, count(DISTINCT sale_customer_id) AS customers';

export function isProduct({ nonProductSkus }: Pick<GoldSettings, 'nonProductSkus'>): string {
  return nonProductSkus.length === 0 ? 'sku IS NOT NULL' : `sku NOT IN (${literals(nonProductSkus)})`;
}

/** A setting with at most four decimals, as an exact decimal. */
export function decimal(value: number, precision = 18): string {
  return `CAST('${value.toFixed(4)}' AS DECIMAL(${precision}, 4))`;
}

/** DuckDB multiplies in 64 bits unless a factor is wider, which is ten times slower and needed only for huge lines. */
const shareOfRevenue = (share: number): string => `
  CASE
    WHEN abs(revenue) < 1000000000 THEN CAST(revenue * ${decimal(share, 5)} AS DECIMAL(18, 4))
    ELSE CAST(CAST(revenue AS DECIMAL(24, 4)) * ${decimal(share, 5)} AS DECIMAL(18, 4))
  END`;

/** A sold line's profit: the file's, or else an estimate from the cost ratio. */
export function lineProfit({ costRatio }: Pick<GoldSettings, 'costRatio'>): string {
  return `coalesce(profit, ${shareOfRevenue(1 - costRatio)})`;
}
