import { literals } from '../../lake/sql.js';
import type { GoldSettings } from './definition.js';

/** Stands for a missing value in a dimension, so that its rows stay in joins and totals. */
export const NOT_AVAILABLE = `'Not Available'`;

/** A line's customer, or null. A customer who was guessed from the rest of the file is no evidence of who bought. */
export const KNOWN_CUSTOMER = 'CASE WHEN NOT is_customer_guessed THEN customer_id END';

/** A line's customer as gold_dim_customer has it, where all guests share the row Not Available. */
export const CUSTOMER_OR_GUEST = `coalesce(${KNOWN_CUSTOMER}, ${NOT_AVAILABLE})`;

export const STORE_NAME = `coalesce(store, ${NOT_AVAILABLE})`;

export const dateId = (time: string): string => `year(${time}) * 10000 + month(${time}) * 100 + day(${time})`;

/** Joins each row to its customer's country in the master data, which `COUNTRY` reads. */
export const joinMasterCountry = (customer: string): string => `
  LEFT JOIN (
    SELECT customer_id AS master_customer_id, coalesce(country, country_code) AS master_country FROM silver_customers
  ) AS master_countries ON master_customer_id = ${customer}`;

/** The line's country, or else its customer's. The query must have `joinMasterCountry`. */
export const COUNTRY = `coalesce(country, master_country, ${NOT_AVAILABLE})`;

/** The sold lines, joined so that `COUNTRY` can be used. */
export const SALES = `silver_sales ${joinMasterCountry(KNOWN_CUSTOMER)}`;

export const NO_TEXT = 'CAST(NULL AS VARCHAR)';

/** Whether a line counts in rankings and baskets. An order that came without items has the SKU Not Available. */
export function isProduct({ nonProductSkus }: Pick<GoldSettings, 'nonProductSkus'>): string {
  const others = nonProductSkus.length === 0 ? '' : `, ${literals(nonProductSkus)}`;
  return `sku NOT IN (${NOT_AVAILABLE}${others})`;
}

/** A setting with at most four decimals, as an exact decimal. */
export function decimal(value: number, precision = 18): string {
  return `CAST('${value.toFixed(4)}' AS DECIMAL(${precision}, 4))`;
}

/**
 * DuckDB multiplies decimals in 64 bits unless a factor is wider. The wide form is ten times slower, so only lines
 * that would overflow use it.
 */
const shareOfRevenue = (share: number): string => `
  CASE
    WHEN abs(revenue) < 1000000000 THEN CAST(revenue * ${decimal(share, 5)} AS DECIMAL(18, 4))
    ELSE CAST(CAST(revenue AS DECIMAL(24, 4)) * ${decimal(share, 5)} AS DECIMAL(18, 4))
  END`;

/** A sold line's profit: the file's, or else an estimate from the cost ratio. */
export function lineProfit({ costRatio }: Pick<GoldSettings, 'costRatio'>): string {
  return `coalesce(profit, ${shareOfRevenue(1 - costRatio)})`;
}
