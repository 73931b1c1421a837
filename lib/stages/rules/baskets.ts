import type { DataFile } from '../../lake/iceberg/data-file.js';
import { openTables, scanFiles } from '../../lake/iceberg/read.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { required } from '../../lake/table.js';
import { silverSales } from '../../tables/silver/tables.js';
import type { KpiTable } from '../../tables/sql/definition.js';
import { isProduct } from '../../tables/sql/fragments.js';
import { type Plan, runFolder } from '../run/plan-document.js';

/** A working table, for the lake whose silver the miner should not read. */
export const orderBaskets: KpiTable = {
  name: 'order_baskets',
  grain: 'An order with a product.',
  columns: { skus: required('strings', 'Its products.') },
  sql: (_, settings) =>
    `SELECT array_agg(DISTINCT sku) AS skus FROM silver_sales WHERE ${isProduct(settings)} GROUP BY order_id`,
};

/** Lists the files of `orderBaskets`, where the run has had them made. */
export function basketsKey(runId: string): string {
  return `${runFolder(runId)}baskets.json`;
}

/** Creates `skus`, which numbers the products in SKU order, and returns a query for each `basket` and its `item`s. */
export async function basketLines(lake: Lake, sql: SqlSession, { runId, settings }: Plan): Promise<string> {
  const number = (name: string, order = ''): string => `CAST(row_number() OVER (${order}) - 1 AS INTEGER) AS ${name}`;
  const numberSkus = (lines: string): Promise<void> =>
    sql.run(
      `CREATE TABLE skus AS SELECT ${number('item', 'ORDER BY sku')}, sku FROM (SELECT DISTINCT sku FROM ${lines})`,
    );
  const made = await lake.store.get(basketsKey(runId));
  if (made) {
    const files: DataFile[] = JSON.parse(made.body.toString());
    const baskets = `SELECT ${number('basket')}, skus FROM ${await scanFiles(lake.store, sql, orderBaskets, files)}`;
    const lines = `(SELECT basket, unnest(skus) AS sku FROM (${baskets}))`;
    await numberSkus(lines);
    return `SELECT basket, item FROM ${lines} JOIN skus USING (sku)`;
  }
  await openTables(lake, sql, [silverSales]);
  const lines = `(SELECT order_id, sku FROM silver_sales WHERE ${isProduct(settings)})`;
  await numberSkus(lines);
  await sql.run(
    `CREATE TABLE orders AS SELECT ${number('basket')}, order_id FROM (SELECT DISTINCT order_id FROM ${lines})`,
  );
  return 'SELECT basket, item FROM silver_sales JOIN orders USING (order_id) JOIN skus USING (sku)';
}
