import { type LakeReader, readRows } from '../../query/reader.js';
import type { CustomerOutlook } from '../outlook.js';
import { PRODUCT_RANKS } from './catalogue.js';
import { dayNumber, money } from './fact-sql.js';
import { readPacked, valuesOf } from './packed.js';
import type { ProductIndexes } from './product-outlook.js';

/** In each currency, the dashboard includes the top customers by net revenue, and the top ones by `savable_spend`. */
const MAX_CUSTOMERS = 10_000;

const CUSTOMERS = `
  WITH ranked_customers AS (
    SELECT
      customers.customer_id AS id, customers.currency, segment, net_revenue,
      coalesce(outlook.orders, customers.orders) AS orders, coalesce(outlook.last_order_at, customers.last_order_at) AS last_order_at,
      churn_probability, reason, expected_spend, savable_spend, is_long_gone,
      row_number() OVER (PARTITION BY customers.currency ORDER BY net_revenue DESC, customers.rank) AS by_revenue,
      row_number() OVER (
        PARTITION BY customers.currency ORDER BY savable_spend DESC NULLS LAST, outlook.orders DESC NULLS LAST, customers.customer_id
      ) AS by_savable
    FROM gold_customers AS customers
    LEFT JOIN gold_customer_outlook AS outlook ON outlook.customer_id = customers.customer_id AND outlook.currency = customers.currency
    LEFT JOIN gold_customer_segments AS segments ON segments.customer_id = customers.customer_id AND segments.currency = customers.currency
    WHERE customers.orders > 0
  ),
  included AS (SELECT * FROM ranked_customers WHERE least(by_revenue, by_savable) <= ${MAX_CUSTOMERS})`;

type Offers = Pick<CustomerOutlook, 'offers' | 'repeats'>;

export async function readCustomerOutlook(reader: LakeReader, products: ProductIndexes): Promise<CustomerOutlook[]> {
  const select = `
    SELECT customer_id, rank, product_rank, CASE WHEN is_repeat THEN 1 END AS is_repeat
    FROM gold_customer_recommendations JOIN ${PRODUCT_RANKS} AS ranked ON ranked_sku = sku
    WHERE customer_id IN (SELECT id FROM included)`;
  const { groups, numbers } = await readPacked(reader, {
    prefix: CUSTOMERS,
    select,
    keys: ['customer_id'],
    numbers: ['rank', 'product_rank', 'is_repeat'],
  });
  const offers = new Map<string, Offers>();
  for (const group of groups) {
    offers.set(group.keys[0] as string, {
      offers: valuesOf(group, numbers.product_rank).map(products.ofRank),
      repeats: valuesOf(group, numbers.is_repeat),
    });
  }
  const customers = await readRows<Omit<CustomerOutlook, keyof Offers>>(
    reader,
    `${CUSTOMERS}
    SELECT
      id, currency, segment, ${money('net_revenue')} AS revenue, orders, ${dayNumber('last_order_at')} AS day,
      churn_probability AS risk, reason, ${money('expected_spend')} AS expected, ${money('savable_spend')} AS savable,
      is_long_gone AS gone
    FROM included ORDER BY currency, by_savable`,
  );
  return customers.map((customer) => ({ ...customer, offers: [], repeats: [], ...offers.get(customer.id) }));
}
