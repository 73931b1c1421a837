import { duckdbDialect } from '../../lake/dialect.js';
import { literal } from '../../lake/sql.js';
import type { Batch } from './batch.js';

/**
 * Values the rows of a returns feed by the sales that they name, and adds them to `returns`.
 *
 * A return with no product is of its whole order, once: the earliest has the value, and any other return of that order
 * is a repeat. Until the order is in the lake, a return has no amount.
 */
export function addOrderReturns({ sql, plan }: Batch, feed: string): Promise<void> {
  const paidFor = duckdbDialect.moneyPer(
    'CAST(sold_revenue AS DECIMAL(24, 4)) * CAST(units AS DECIMAL(12, 0))',
    'nullif(sold_quantity, 0)',
  );
  return sql.run(`
    INSERT INTO returns BY NAME
    WITH named AS (
      SELECT
        *, CAST(ordered_at AS DATE) AS day,
        count(*) FILTER (sku IS NULL) OVER own_order > 0 AS is_whole_order_back,
        row_number() OVER (own_order ORDER BY sku NULLS FIRST, returned_at, file_number, line) AS place
      FROM ${feed}
      WINDOW own_order AS (PARTITION BY order_id, CAST(ordered_at AS DATE))
    ),
    sold AS (
      SELECT
        order_id, CAST(ordered_at AS DATE) AS day, CAST(currency AS VARCHAR) AS currency, sku,
        CASE WHEN sku IS NOT NULL THEN min(description) END AS description,
        sum(quantity) AS sold_quantity, sum(revenue) AS sold_revenue,
        min(customer_id) AS customer_id, min(country) AS country, min(channel) AS channel,
        bool_or(is_customer_imputed) AS is_imputed, bool_or(is_customer_guessed) AS is_guessed
      FROM silver_sales WHERE order_id IN (SELECT order_id FROM named)
      GROUP BY GROUPING SETS ((1, 2, 3), (1, 2, 3, 4))
    ),
    matched AS (
      SELECT
        named.*, sold.* EXCLUDE (order_id, day, sku),
        is_whole_order_back AND place > 1 AS is_repeat,
        least(coalesce(abs(named.quantity), sold_quantity), sold_quantity) AS units,
        -- An order in two currencies needs a row for each, since they are never added.
        row_number() OVER (PARTITION BY file_number, line ORDER BY currency) > 1 AS is_derived
      FROM named
      LEFT JOIN sold ON sold.order_id = named.order_id AND sold.day = named.day AND sold.sku IS NOT DISTINCT FROM named.sku
    )
    SELECT
      order_id, order_id AS order_key, ordered_at, sku, description, returned_at, reason, is_derived, is_repeat, customer_id, country, channel,
      coalesce(currency, ${literal(plan.settings.currency)}) AS currency,
      CASE WHEN currency IS NULL OR is_repeat THEN NULL WHEN sku IS NULL THEN sold_quantity ELSE units END AS quantity,
      CASE
        WHEN currency IS NULL OR is_repeat THEN NULL
        WHEN amount IS NOT NULL THEN CASE WHEN is_derived THEN 0 ELSE abs(amount) END
        WHEN sku IS NULL THEN sold_revenue
        ELSE coalesce(${paidFor}, 0)
      END AS amount,
      coalesce(is_imputed, false) AS is_customer_imputed, coalesce(is_guessed, false) AS is_customer_guessed,
      false AS is_description_imputed, source_file, file_id, line
    FROM matched`);
}
