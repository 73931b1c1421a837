import { COUNTRY, joinMasterCountry, KNOWN_CUSTOMER, NOT_AVAILABLE, SALES, STORE_NAME } from './fragments.js';

/**
 * Sales and returns as one relation, so that plain sums give both the gross and the net figures. The `sale_` columns
 * are null on a return, so counting them counts only sales. A return that waits for its order has no amount, and is
 * left out.
 */
export const movementsOf = (sales: string): string => `
  SELECT
    currency, country, ${STORE_NAME} AS store, sku, description, ordered_at AS moved_at, customer_id,
    quantity, quantity AS net_quantity, revenue, revenue AS net_revenue,
    order_id AS sale_order_id, order_key AS sale_order_key, customer_id AS sale_customer_id, ordered_at AS sale_at
  FROM (${sales}) AS sales
  UNION ALL
  SELECT
    currency, ${COUNTRY} AS country, ${STORE_NAME} AS store, sku, description, returned_at AS moved_at,
    nullif(customer_id, ${NOT_AVAILABLE}) AS customer_id,
    0 AS quantity, -coalesce(quantity, 0) AS net_quantity, CAST(0 AS DECIMAL(18, 4)) AS revenue, -amount AS net_revenue,
    NULL AS sale_order_id, NULL AS sale_order_key, NULL AS sale_customer_id, NULL AS sale_at
  FROM gold_fact_returns ${joinMasterCountry('customer_id')}
  WHERE amount IS NOT NULL`;

/** Every sold and returned line. */
export const MOVEMENTS = movementsOf(`
  SELECT
    currency, ${COUNTRY} AS country, store, sku, description, ordered_at, ${KNOWN_CUSTOMER} AS customer_id,
    quantity, revenue, order_id, order_key
  FROM ${SALES}`);

// Aggregates over movements.

export const REVENUES = 'sum(revenue) AS revenue, sum(net_revenue) AS net_revenue';

export const QUANTITIES = 'sum(quantity) AS quantity, sum(net_quantity) AS net_quantity';

/** A sale with no key is an order by itself. Counting those rows is much faster than counting distinct keys. */
export const ORDERS = 'count(sale_at) - count(sale_order_key) + count(DISTINCT sale_order_key) AS orders';

export const ORDERS_AND_CUSTOMERS = `${ORDERS}, count(DISTINCT sale_customer_id) AS customers`;
