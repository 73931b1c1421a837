import type { GoldSettings } from '../../tables/sql/definition.js';
import {
  COUNTRY,
  CUSTOMER_OR_GUEST,
  dateId,
  joinMasterCountry,
  KNOWN_CUSTOMER,
  lineProfit,
  NOT_AVAILABLE,
  SALES,
} from '../../tables/sql/fragments.js';
import type { Detail, FactName } from '../data.js';
import { dateOf } from '../figures/calendar.js';

export const dayNumber = (time: string): string => `date_diff('day', DATE '1970-01-01', CAST(${time} AS DATE))`;

export const monthNumber = (time: string): string => `(year(${time}) - 1970) * 12 + month(${time}) - 1`;

/** Each product with its best rank in any currency. Postage and the like have none. */
const CATALOGUE = `
  catalogue AS (
    SELECT product.sku AS own_sku, category AS own_category, brand, place
    FROM gold_dim_product AS product
    LEFT JOIN (
      SELECT sku, row_number() OVER (ORDER BY min(rank), sku) AS place FROM gold_top_products GROUP BY sku
    ) AS ranked ON ranked.sku = product.sku
  )`;

/** `sold` and `returned`: the lines, under the names of the facts' columns. */
export function linesSql(settings: GoldSettings): string {
  return `
    WITH ${CATALOGUE},
    carriers AS (
      SELECT
        order_key AS shipped_order, date_id AS shipped_day,
        CASE WHEN min(carrier) = max(carrier) THEN min(carrier) ELSE 'Several carriers' END AS carrier
      FROM gold_fact_shipments WHERE carrier <> ${NOT_AVAILABLE} GROUP BY 1, 2
    ),
    sold AS (
      SELECT
        ordered_at AS moved_at, order_key, ${KNOWN_CUSTOMER} AS customer, ${COUNTRY} AS country, currency,
        own_category AS category, brand, sku, place, region, priority, ship_method, carrier, quantity, revenue,
        ${lineProfit(settings)} AS profit, CASE WHEN profit IS NULL THEN 1 ELSE 0 END AS is_estimated
      FROM ${SALES}
      JOIN catalogue ON own_sku = sku
      LEFT JOIN (SELECT customer_id AS buyer, region FROM gold_dim_customer WHERE customer_id <> ${NOT_AVAILABLE}) AS regions
        ON buyer = ${CUSTOMER_OR_GUEST}
      LEFT JOIN carriers ON shipped_order = order_key AND shipped_day = ${dateId('ordered_at')}
    ),
    returned AS (
      SELECT
        returned_at AS moved_at, nullif(customer_id, ${NOT_AVAILABLE}) AS customer, ${COUNTRY} AS country, currency,
        own_category AS category, brand, sku, place, reason, quantity, amount
      FROM gold_fact_returns JOIN catalogue ON own_sku = sku ${joinMasterCountry('customer_id')}
    )`;
}

/** The query for each fact's rows, to follow `linesSql`, and the order in which they compress best. */
export function factQueries({ dailyFrom, listedProducts }: Detail): Record<FactName, { rows: string; order: string }> {
  const isDaily = dailyFrom === undefined ? 'true' : `moved_at >= TIMESTAMP '${dateOf(dailyFrom)} 00:00:00'`;
  const daily = (value: string): string => `CASE WHEN ${isDaily} THEN ${value} END`;
  const day = `${dayNumber(`coalesce(${daily('moved_at')}, date_trunc('month', moved_at))`)} AS day`;
  const product = `CASE WHEN place ${listedProducts === undefined ? 'IS NOT NULL' : `<= ${listedProducts}`} THEN sku END AS product`;
  const money = (column: string): string => `CAST(sum(${column}) AS DECIMAL(38, 4)) AS ${column}`;
  return {
    orders: {
      rows: `
        SELECT
          ${day}, ${daily('hour(moved_at)')} AS hour, ${daily('order_key')} AS "order", ${daily('customer')} AS customer,
          country, currency, category, region, priority, ship_method AS method, carrier, ${money('revenue')}
        FROM sold GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11`,
      order: '1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11',
    },
    products: {
      rows: `
        SELECT
          ${day}, ${product}, country, currency, category, brand,
          sum(quantity) AS quantity, ${money('revenue')}, ${money('profit')}, max(is_estimated) AS is_estimated
        FROM sold GROUP BY 1, 2, 3, 4, 5, 6`,
      order: '2, 5, 6, 4, 3, 1',
    },
    returns: {
      rows: `
        SELECT
          ${day}, ${product}, ${daily('customer')} AS customer, country, currency, category, brand, reason,
          sum(CASE WHEN amount IS NOT NULL THEN quantity END) AS quantity, ${money('amount')},
          count(*) AS lines, count(*) - count(amount) AS unpriced
        FROM returned GROUP BY 1, 2, 3, 4, 5, 6, 7, 8`,
      order: '1, 3, 2, 4, 5, 6, 7, 8',
    },
  };
}
