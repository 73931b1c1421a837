import type { DataFile } from '../../lake/iceberg/data-file.js';
import { openTables, scanFiles } from '../../lake/iceberg/read.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { required } from '../../lake/table.js';
import { silverSales } from '../../tables/silver/tables.js';
import type { KpiTable } from '../../tables/sql/definition.js';
import { isProduct } from '../../tables/sql/fragments.js';
import { type Plan, runFolder } from '../run/plan-document.js';

/** A working table that Athena fills for a large lake, so that the miner need not read all of silver. */
export const orderBaskets: KpiTable = {
  name: 'order_baskets',
  grain: 'An order with a product.',
  columns: { skus: required('strings', "The order's distinct products.") },
  sql: (_, settings) =>
    `SELECT array_agg(DISTINCT sku) AS skus FROM silver_sales WHERE ${isProduct(settings)} GROUP BY order_key`,
};

/** The key of the document that lists the data files of `orderBaskets`. It exists only if Athena made that table. */
export function basketsKey(runId: string): string {
  return `${runFolder(runId)}baskets.json`;
}

/** Creates the table `skus`, which numbers the products in SKU order. Returns a query for the (`basket`, `item`) pairs. */
export async function basketLines(lake: Lake, sql: SqlSession, { runId, settings }: Plan): Promise<string> {
  const number = (name: string, order = ''): string => `CAST(row_number() OVER (${order}) - 1 AS INTEGER) AS ${name}`;
  const numberSkus = (lines: string): Promise<void> =>
    sql.run(
      `CREATE TABLE skus AS SELECT ${number('item', 'ORDER BY sku')}, sku FROM (SELECT DISTINCT sku FROM ${lines})`,
    );
  const fileList = await lake.store.get(basketsKey(runId));
  if (fileList) {
    const files: DataFile[] = JSON.parse(fileList.body.toString());
    const baskets = `SELECT ${number('basket')}, skus FROM ${await scanFiles(lake.store, sql, orderBaskets, files)}`;
    const lines = `(SELECT basket, unnest(skus) AS sku FROM (${baskets}))`;
    await numberSkus(lines);
    return `SELECT basket, item FROM ${lines} JOIN skus USING (sku)`;
  }
  await openTables(lake, sql, [silverSales]);
  const lines = `(SELECT order_key, sku FROM silver_sales WHERE ${isProduct(settings)})`;
  await numberSkus(lines);
  await sql.run(
    `CREATE TABLE orders AS SELECT ${number('basket')}, order_key FROM (SELECT DISTINCT order_key FROM ${lines})`,
  );
  return 'SELECT basket, item FROM silver_sales JOIN orders USING (order_key) JOIN skus USING (sku)';
}
