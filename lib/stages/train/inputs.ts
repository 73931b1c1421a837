import type { SqlSession } from '../../lake/ports.js';
import { Buyers, type Orders } from '../../ml/customers/features.js';
import type { Lines } from '../../ml/lines.js';
import { daysSinceEpoch, idBy } from './sql.js';

// Reads the session's `sales` into the typed arrays that lib/ml works on. Only the latest days that fit are read.

const MAX_LINES = 3_000_000;
const MAX_ORDERS = 5_000_000;

export interface NumberedLines {
  readonly lines: Lines;
  /** A table that links each index into `lines`, as `row`, to the sale's `file_id`, `line`, `product` and `revenue`. */
  readonly table: string;
}

/** @param condition Chooses among the lines that sold a product. */
export async function readLines(sql: SqlSession, table: string, condition: string): Promise<NumberedLines> {
  const sold = `(SELECT sales.*, product FROM sales JOIN products USING (sku) WHERE quantity > 0 AND ${condition})`;
  const recent = `${table}_recent`;
  const idsOf = (id: string, key: string): string =>
    `SELECT ${idBy(key)} AS ${id}, * FROM (SELECT DISTINCT ${key} FROM ${recent}) WHERE COLUMNS(*) IS NOT NULL`;
  await sql.run(`
    CREATE VIEW ${recent} AS ${latestDays(sold, MAX_LINES)};

    CREATE TABLE ${table}_orders AS
    SELECT ${idBy('min(ordered_at), min(order_id), order_key')} AS order_number, order_key FROM ${recent} GROUP BY order_key;

    CREATE TABLE ${table} AS
    WITH
      listings AS (${idsOf('listing', 'product, currency')}),
      customers AS (${idsOf('customer', 'customer_id')}),
      countries AS (${idsOf('country_number', 'country')}),
      currencies AS (SELECT ${idBy('count(*) DESC, currency')} AS currency_number, currency FROM ${recent} GROUP BY currency),
      numbered AS (
        SELECT
          order_number, ordered_at, product, listing, currency_number, coalesce(customer, -1) AS customer,
          coalesce(country_number, -1) AS country_number,
          CASE WHEN measure > 0 THEN CAST(measure AS DOUBLE) ELSE CAST(quantity AS DOUBLE) END AS amount_sold,
          revenue, file_id, line
        FROM ${recent}
        JOIN ${table}_orders USING (order_key)
        JOIN listings USING (product, currency)
        JOIN currencies USING (currency)
        LEFT JOIN customers USING (customer_id)
        LEFT JOIN countries USING (country)
      )
    SELECT ${idBy('ordered_at, order_number, listing, amount_sold, revenue, customer, country_number, line')} AS row, *
    FROM numbered`);
  const lines = await sql.columns<Lines>(`
    SELECT
      order_number AS "order", product, listing, currency_number AS currency, customer, country_number AS country,
      ${daysSinceEpoch('ordered_at')} AS "at", amount_sold AS quantity, CAST(revenue AS DOUBLE) AS revenue
    FROM ${table} ORDER BY row`);
  return { lines, table };
}

/** Also creates the table `buyers`, with a row for each customer and currency. */
export async function readBuyers(sql: SqlSession): Promise<Buyers> {
  await sql.run(`
    CREATE TABLE orders AS
    SELECT customer_id, currency, order_key, min(ordered_at) AS ordered_at, sum(revenue) AS revenue, count(DISTINCT sku) AS products
    FROM sales WHERE customer_id IS NOT NULL GROUP BY customer_id, currency, order_key;

    CREATE VIEW recent_orders AS ${latestDays('orders', MAX_ORDERS)};

    CREATE TABLE buyers AS
    SELECT
      ${idBy('customer_id, currency')} AS buyer, customer_id, currency,
      CAST(dense_rank() OVER (ORDER BY currency) - 1 AS INTEGER) AS currency_number,
      count(*) AS orders, sum(revenue) AS revenue, max(ordered_at) AS last_order_at
    FROM recent_orders GROUP BY customer_id, currency`);
  const orders = await sql.columns<Omit<Orders, 'currencyOf'>>(`
    SELECT
      buyer, ${daysSinceEpoch('ordered_at')} AS "at", CAST(recent_orders.revenue AS DOUBLE) AS revenue,
      CAST(products AS INTEGER) AS products
    FROM recent_orders JOIN buyers USING (customer_id, currency) ORDER BY ordered_at, buyer, order_key`);
  const { currencyOf } = await sql.columns<Pick<Orders, 'currencyOf'>>(
    'SELECT currency_number AS currencyOf FROM buyers ORDER BY buyer',
  );
  return new Buyers({ ...orders, currencyOf });
}

/** A query for the latest whole days of a relation that together have at most `maxRows` rows. */
function latestDays(relation: string, maxRows: number): string {
  return `
    FROM ${relation} WHERE ordered_at >= (
      SELECT min(day) FROM (
        SELECT CAST(ordered_at AS DATE) AS day, sum(count(*)) OVER (ORDER BY day DESC) AS rows_since FROM ${relation} GROUP BY day
      ) WHERE rows_since <= ${maxRows}
    )`;
}
