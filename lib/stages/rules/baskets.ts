import type { DataFile } from '../../lake/iceberg/data-file.js';
import { openTables, scanFiles } from '../../lake/iceberg/read.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { optional, required } from '../../lake/table.js';
import { basketsFromPairs, type OrderBaskets } from '../../mining/mine.js';
import { letting } from '../../sources/values/text.js';
import { silverSales } from '../../tables/silver/tables.js';
import { BASKET_PARTIALS, basketLines, basketParts, TIME_AND_CUSTOMER } from '../../tables/sql/baskets.js';
import type { KpiTable } from '../../tables/sql/definition.js';
import { isProduct } from '../../tables/sql/fragments.js';
import { Partials } from '../partials/stored.js';
import { type Plan, runFolder } from '../run/plan-document.js';

/** A working table that Athena fills for a large lake, so that the miner need not read all of silver. */
export const orderBaskets: KpiTable = {
  name: 'order_baskets',
  grain: 'An order with a product.',
  columns: {
    skus: required('strings', "The order's distinct products."),
    ordered_at: required('timestamp', 'The time of the first of them.'),
    customer_id: optional('string', 'The customer. Null for a guest.'),
  },
  sql: (_, settings) => `
    SELECT array_agg(DISTINCT sku) AS skus, ${TIME_AND_CUSTOMER}
    FROM silver_sales WHERE ${isProduct(settings)} GROUP BY order_key`,
};

/** The key of the document that lists the data files of `orderBaskets`. It exists only if Athena made that table. */
export function basketsKey(runId: string): string {
  return `${runFolder(runId)}baskets.json`;
}

/** Numbers the rows from 0. */
export const rowNumber = (order = ''): string => `CAST(row_number() OVER (${order}) - 1 AS INTEGER)`;

/** Reads a basket for each order. It also creates the table `skus`, which gives each product's `item` number. */
export async function readBaskets(lake: Lake, sql: SqlSession, plan: Plan): Promise<OrderBaskets> {
  const { basket, item } = await sql.columns<Record<'basket' | 'item', Int32Array>>(await numberLines(lake, sql, plan));
  const orders = await sql.columns<Pick<OrderBaskets, 'times' | 'customers'>>(
    'SELECT epoch(ordered_at) AS times, customer AS customers FROM orders ORDER BY basket',
  );
  const [counted] = await sql.rows<{ products: number }>('SELECT count(*) AS products FROM skus');
  return { ...basketsFromPairs(basket, item, counted?.products ?? 0), ...orders };
}

/** Creates the tables `skus` and `orders`, and returns a query for the (`basket`, `item`) pairs. */
async function numberLines(lake: Lake, sql: SqlSession, plan: Plan): Promise<string> {
  const fileList = await lake.store.get(basketsKey(plan.runId));
  if (fileList) return fromAthena(lake, sql, JSON.parse(fileList.body.toString()));
  const partials = await Partials.list(lake, plan.settings);
  return partials.isBypassedBy(plan) ? fromSilver(lake, sql, plan) : fromPartials(lake, sql, partials);
}

async function fromAthena(lake: Lake, sql: SqlSession, files: readonly DataFile[]): Promise<string> {
  await numberOrders(sql, await scanFiles(lake.store, sql, orderBaskets, files));
  const lines = '(SELECT basket, unnest(skus) AS sku FROM orders)';
  await numberSkus(sql, lines);
  return `SELECT basket, item FROM ${lines} JOIN skus USING (sku)`;
}

/** Each of the three statements scans silver, which is faster than copying its text into a table once. */
async function fromSilver(lake: Lake, sql: SqlSession, { settings }: Plan): Promise<string> {
  await openTables(lake, sql, [silverSales]);
  const lines = `(FROM silver_sales WHERE ${isProduct(settings)})`;
  await numberSkus(sql, lines);
  await numberOrders(sql, `(SELECT order_key, ${TIME_AND_CUSTOMER} FROM ${lines} GROUP BY order_key)`);
  return 'SELECT basket, item FROM silver_sales JOIN orders USING (order_key) JOIN skus USING (sku)';
}

async function fromPartials(lake: Lake, sql: SqlSession, partials: Partials): Promise<string> {
  const scan = await partials.open(lake, sql, BASKET_PARTIALS);
  await numberSkus(sql, scan(basketLines));
  const orders = `
    SELECT list(part) AS parts, min(ordered_at) AS ordered_at, min(customer_id) AS customer_id
    FROM ${scan(basketParts)} GROUP BY order_key`;
  await numberOrders(sql, `(${orders})`);
  // Unlike a join, this looks up each distinct product of a file only once.
  await sql.run('CREATE TYPE sku_by_item AS ENUM (SELECT sku FROM skus ORDER BY item)');
  const item = `CAST(enum_code(${letting('code', 'sku', 'TRY_CAST(code AS sku_by_item)')}) AS INTEGER)`;
  return `
    SELECT basket, ${item} AS item
    FROM ${scan(basketLines)} JOIN (SELECT unnest(parts) AS part, basket FROM orders) USING (part)`;
}

function numberSkus(sql: SqlSession, lines: string): Promise<void> {
  return sql.run(
    `CREATE TABLE skus AS SELECT ${rowNumber('ORDER BY sku')} AS item, sku FROM (SELECT DISTINCT sku FROM ${lines})`,
  );
}

function numberOrders(sql: SqlSession, orders: string): Promise<void> {
  return sql.run(`
    CREATE TABLE orders AS
    SELECT
      *, ${rowNumber('ORDER BY customer_id')} AS basket,
      CASE WHEN customer_id IS NULL THEN -1 ELSE CAST(rank() OVER (ORDER BY customer_id) AS INTEGER) END AS customer
    FROM ${orders}`);
}
