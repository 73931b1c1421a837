import { type LakeReader, readRows } from '../../query/reader.js';
import { readScores } from '../../query/scores.js';
import type { Outlook } from '../outlook.js';
import type { Dictionary } from './dictionary.js';
import { dayNumber } from './fact-sql.js';

const MAX_AT_RISK = 2000;

/** Converts an amount to ten-thousandths, as the page expects. */
const money = (amount: string): string => `CAST(CAST(${amount} AS DECIMAL(30, 4)) * 10000 AS DOUBLE)`;

/** Returns undefined if `basketlake models` has not run yet. */
export async function readOutlook(reader: LakeReader, products: Dictionary): Promise<Outlook | undefined> {
  const scores = await readScores(reader);
  if (scores.length === 0) return undefined;
  const forecasts = await readRows<Omit<Outlook['forecasts'][number], 'product'> & { sku: string | null }>(
    reader,
    `SELECT
      sku, currency, ${dayNumber('week')} AS day, coalesce(units, ${money('revenue')}) AS value,
      coalesce(units_low, ${money('revenue_low')}) AS low, coalesce(units_high, ${money('revenue_high')}) AS high
    FROM gold_forecasts ORDER BY 1, 2, 3`,
  );
  return {
    scores,
    forecasts: forecasts.map(({ sku, ...week }) => ({ ...week, product: products.indexOf(sku) })),
    segments: await readRows(
      reader,
      `SELECT
        currency, segment AS name, count(*) AS customers, ${money('sum(revenue)')} AS revenue,
        sum(orders) AS orders, sum(recency_days) AS days
      FROM gold_customer_segments GROUP BY 1, 2 ORDER BY 1, 4 DESC, 2`,
    ),
    atRisk: await readRows(
      reader,
      `SELECT
        currency, customer_id AS id, churn_probability AS risk, ${money('net_revenue')} AS revenue, orders,
        ${dayNumber('last_order_at')} AS day, reason
      FROM (
        SELECT outlook.*, net_revenue, row_number() OVER (PARTITION BY outlook.currency ORDER BY net_revenue DESC, outlook.customer_id) AS position_in_currency
        FROM gold_customer_outlook AS outlook
        JOIN gold_customers AS customers ON customers.customer_id = outlook.customer_id AND customers.currency = outlook.currency
        WHERE churn_probability >= 0.5
      ) AS ranked WHERE position_in_currency <= ${MAX_AT_RISK} ORDER BY currency, position_in_currency`,
    ),
    priceChecks: await readRows(
      reader,
      `SELECT
        currency, order_id AS "order", ${dayNumber('ordered_at')} AS day, coalesce(description, sku) AS name, quantity,
        ${money('revenue')} AS revenue, ${money('expected_revenue')} AS expected, source_file AS file, line
      FROM gold_price_checks ORDER BY currency, rank`,
    ),
  };
}
