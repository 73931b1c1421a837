// Two working tables that are never committed. Gold scans silver_sales only to fill them, and the KPI tables
// aggregate these much smaller tables.

import { optional } from '../../lake/table.js';
import type { KpiTable, PartialAggregate } from './definition.js';
import { COUNTRY, joinMasterCountry, KNOWN_CUSTOMER, lineProfit, NO_TEXT } from './fragments.js';
import { movementsOf } from './movements.js';

const text = optional('string', '');
const money = optional('money', '');
const count = optional('long', '');
const time = optional('timestamp', '');

/** No group of `ofLines` spans two months, so the results of several periods need no merging. */
export interface Sums extends KpiTable, PartialAggregate {
  /** Makes the table's rows from the results of `ofLines` and the master data. */
  readonly complete: (sums: string) => string;
}

function defineSums(sums: Omit<Sums, 'sql'>): Sums {
  return { ...sums, sql: (_, settings) => sums.complete(`(${sums.ofLines('silver_sales', settings)})`) };
}

export const orderSums: Sums = defineSums({
  name: 'order_sums',
  storedBy: 'ordered_at, order_key',
  grain: 'The lines of an order that share their time, customer and country.',
  columns: {
    order_key: text,
    order_id: text,
    store: text,
    ordered_at: time,
    customer_id: text,
    line_country: text,
    country: text,
    currency: text,
    lines: count,
    quantity: count,
    revenue: money,
    is_whole_order: optional('boolean', ''),
  },
  ofLines: (lines) => `
    SELECT
      order_key, order_id, store, ordered_at, customer_id, is_customer_guessed, country, currency,
      count(*) AS lines, CAST(sum(quantity) AS BIGINT) AS quantity, sum(revenue) AS revenue
    FROM ${lines}
    GROUP BY order_key, order_id, store, ordered_at, customer_id, is_customer_guessed, country, currency`,
  complete: (sums) => `
    SELECT
      order_key, order_id, store, ordered_at, ${KNOWN_CUSTOMER} AS customer_id,
      country AS line_country, ${COUNTRY} AS country, currency, lines, quantity, revenue,
      count(*) OVER (PARTITION BY order_key) = 1 AS is_whole_order
    FROM ${sums} AS sums ${joinMasterCountry(KNOWN_CUSTOMER)}`,
});

export const productSums: Sums = defineSums({
  name: 'product_sums',
  storedBy: 'sku, country, ordered_at',
  grain: 'The lines of a product that share their month, name, category, country and currency.',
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
  ofLines: (lines, settings) => `
    SELECT
      sku, description, category, date_trunc('month', ordered_at) AS ordered_at, country, currency,
      CASE WHEN country IS NULL THEN ${KNOWN_CUSTOMER} END AS customer_without_country,
      count(*) AS lines, count(CASE WHEN NOT is_description_imputed THEN 1 END) AS named_lines, count(profit) AS costed_lines,
      CAST(sum(quantity) AS BIGINT) AS quantity, sum(revenue) AS revenue, sum(${lineProfit(settings)}) AS profit
    FROM ${lines} GROUP BY 1, 2, 3, 4, 5, 6, 7`,
  complete: (sums) => `
    SELECT
      sku, description, category, ordered_at, ${COUNTRY} AS country, currency,
      lines, named_lines, costed_lines, quantity, revenue, profit
    FROM ${sums} AS sums ${joinMasterCountry('customer_without_country')}`,
});

const nullColumns = (...names: string[]): string => names.map((name) => `${NO_TEXT} AS ${name}`).join(', ');

/** Sales and returns, for figures that need no product. An order that is only one row has no key here: see `ORDERS`. */
export const ORDER_MOVEMENTS = movementsOf(`
  SELECT
    currency, country, store, ordered_at, customer_id, quantity, revenue, order_id,
    CASE WHEN NOT is_whole_order THEN order_key END AS order_key, ${nullColumns('sku', 'description')}
  FROM order_sums`);

/** Sales and returns, for figures that need no order, store, customer or day. */
export const PRODUCT_MOVEMENTS = movementsOf(
  `SELECT *, ${nullColumns('order_id', 'order_key', 'store', 'customer_id')} FROM product_sums`,
);

/**
 * A `tie_breaker` column for rankings by revenue. Where the files have no prices, all revenue in the currency is 0, and
 * this column ranks by a count instead. Otherwise it is 0, and changes nothing.
 */
export const unpricedTieBreaker = (count: string): string => `
  CASE
    WHEN currency IN (SELECT currency FROM order_sums GROUP BY currency HAVING max(abs(revenue)) = 0) THEN ${count}
    ELSE 0
  END AS tie_breaker`;
