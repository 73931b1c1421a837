import type { View } from '../sql/definition.js';
import { NOT_AVAILABLE, STORE_NAME } from '../sql/fragments.js';

const PRODUCT = 'JOIN gold_dim_product AS product ON product.sku = fact.sku';
const CUSTOMER = 'JOIN gold_dim_customer AS customer ON customer.customer_id = fact.customer_id';

function salesBy(name: string, value: string, join: string): View {
  return {
    name: `v_sales_by_${name}`,
    grain: `A ${name} and currency.`,
    sql: () => `
      SELECT
        ${value} AS ${name}, currency, count(DISTINCT order_key) AS orders, sum(quantity) AS quantity,
        sum(gross) AS gross, sum(discount) AS discount, sum(revenue) AS revenue
      FROM gold_fact_sales AS fact ${join}
      GROUP BY 1, 2`,
  };
}

function returnsBy(name: string): View {
  return {
    name: `v_returns_by_${name}`,
    grain: `A ${name} and currency. Returns whose order is not in the lake yet are counted, with no amount.`,
    sql: () => `
      SELECT ${name}, currency, count(DISTINCT order_key) AS orders, sum(quantity) AS quantity, sum(amount) AS amount
      FROM gold_fact_returns AS fact ${PRODUCT}
      GROUP BY 1, 2`,
  };
}

export const shipmentsByCarrier: View = {
  name: 'v_shipments_by_carrier',
  grain: 'A carrier.',
  sql: () =>
    'SELECT carrier, count(*) AS shipments, count(DISTINCT order_key) AS orders FROM gold_fact_shipments GROUP BY 1',
};

/** Each fact, summed by one attribute. */
export const STAR_VIEWS: readonly View[] = [
  salesBy('region', 'region', CUSTOMER),
  salesBy('category', 'category', PRODUCT),
  salesBy('brand', 'brand', PRODUCT),
  salesBy('channel', `coalesce(channel, ${NOT_AVAILABLE})`, ''),
  salesBy('store', STORE_NAME, ''),
  returnsBy('reason'),
  returnsBy('category'),
  shipmentsByCarrier,
];
