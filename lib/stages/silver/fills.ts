import type { Cleaning } from '../../config/policies.js';
import type { Settings } from '../../config/schema.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { literal, pathLiteral } from '../../lake/sql.js';
import { asId, asKey, asText } from '../../sources/values/text.js';
import { bronzeSales } from '../../tables/bronze.js';
import { bronzeFilesOf, type SourceFile } from '../run/sources.js';
import { fileList } from './typing/lineage.js';
import { mappedValue } from './typing/value-maps.js';

export const FILL_FLAGS = ['is_customer_imputed', 'is_customer_guessed', 'is_description_imputed'];

export function needsFills({ noCustomer, noDescription }: Cleaning): boolean {
  return noCustomer === 'fill' || noDescription === 'fill';
}

/**
 * Stores each file's commonest values, ties going to the smallest. They are counted over the whole file, before its
 * months are built apart. A row with a null `key` is the commonest of the file.
 */
export function writeFills(
  lake: Lake,
  { valueMaps }: Settings,
  files: readonly SourceFile[],
  key: string,
): Promise<void> {
  return lake.engine.session(async (sql) => {
    const dataFiles = bronzeFilesOf(bronzeSales, await liveFiles(lake, bronzeSales), files);
    const mappedId = (field: string): string => mappedValue(asId(field), field, 'id', valueMaps);
    const commonest = (kind: string, by: string): string => `
      SELECT file_number, '${kind}' AS kind, ${by} AS key, ${kind} AS value FROM cells
      WHERE ${kind} IS NOT NULL
      GROUP BY GROUPING SETS ((file_number, ${by}, ${kind}), (file_number, ${kind}))
      HAVING ${by} IS NOT NULL OR grouping(${by}) = 1
      QUALIFY row_number() OVER (PARTITION BY file_number, ${by} ORDER BY count(*) DESC, ${kind}) = 1`;
    const path = sql.tempPath();
    await sql.run(`
      COPY (
        WITH cells AS (
          SELECT
            file_number, ${asId('order_id')} AS order_id, ${mappedId('customer_id')} AS customer_id,
            ${mappedId('sku')} AS sku, ${asText('description')} AS description
          FROM ${await scanFiles(lake.store, sql, bronzeSales, dataFiles)} JOIN ${fileList(files)} ON file_id = _file_id
        )
        (${commonest('customer_id', 'order_id')}) UNION ALL (${commonest('description', 'sku')})
      ) TO ${literal(path)} (FORMAT parquet)`);
    await lake.store.putFile(key, path);
  });
}

/** Fills in the customers and descriptions that the cleaning rules say to, and adds the flags that mark them. */
export async function withFills(
  lake: Lake,
  sql: SqlSession,
  rows: string,
  cleaning: Cleaning,
  key: string,
): Promise<string> {
  if (!needsFills(cleaning)) return rows;
  const path = pathLiteral(await lake.store.localPath(key, sql.tempPath()));
  const join = (alias: string, kind: string, isWanted: boolean, by?: string): string => `
    LEFT JOIN (
      SELECT *, ${asKey('value')} AS value_key FROM read_parquet(${path}, hive_partitioning = false)
      WHERE ${isWanted} AND kind = '${kind}' AND key IS ${by ? 'NOT NULL' : 'NULL'}
    ) AS ${alias} ON ${alias}.file_number = typed.file_number ${by ? `AND ${alias}.key = typed.${by}` : ''}`;
  return `
    SELECT
      typed.* REPLACE (
        coalesce(customer_id, order_customer.value, file_customer.value) AS customer_id,
        coalesce(description, sku_name.value, file_name.value) AS description,
        CASE
          WHEN description IS NOT NULL THEN description_key
          WHEN sku_name.value IS NOT NULL THEN sku_name.value_key
          ELSE file_name.value_key
        END AS description_key
      ),
      typed.customer_id IS NULL AND file_customer.value IS NOT NULL AS is_customer_imputed,
      is_customer_imputed AND order_customer.value IS NULL AS is_customer_guessed,
      typed.description IS NULL AND file_name.value IS NOT NULL AS is_description_imputed
    FROM (${rows}) AS typed
    ${join('order_customer', 'customer_id', cleaning.noCustomer === 'fill', 'order_id')}
    ${join('file_customer', 'customer_id', cleaning.noCustomer === 'fill')}
    ${join('sku_name', 'description', cleaning.noDescription === 'fill', 'sku')}
    ${join('file_name', 'description', cleaning.noDescription === 'fill')}`;
}
