import { literal } from '../../lake/sql.js';
import type { Statement } from './statement.js';

export interface Listing {
  readonly sql: string;
  /** The table that it describes. */
  readonly table?: string;
}

/**
 * Rewrites SHOW TABLES and DESCRIBE as queries with the same columns as on a laptop. Athena would answer them in Hive's
 * format: padded text, with headings among the rows. Undefined for any other statement.
 */
export function asListing({ tokens }: Statement, database: string): Listing | undefined {
  const [verb, name, ...rest] = tokens;
  if (!verb || !name || name.kind === 'other' || rest.length > 0) return undefined;
  const inLake = `table_schema = ${literal(database)}`;
  if (verb.text === 'show' && name.text === 'tables')
    return { sql: `SELECT table_name AS name FROM information_schema.tables WHERE ${inLake} ORDER BY 1` };
  if (!verb.text.startsWith('desc')) return undefined;
  const none = 'CAST(NULL AS VARCHAR)';
  return {
    table: name.text,
    sql: `
      SELECT
        column_name,
        CASE
          WHEN data_type LIKE 'timestamp(_)' THEN 'TIMESTAMP'
          WHEN data_type LIKE 'varchar%' THEN 'VARCHAR'
          WHEN data_type = 'array(varchar)' THEN 'VARCHAR[]'
          ELSE upper(data_type)
        END AS column_type,
        'YES' AS "null", ${none} AS "key", ${none} AS "default", ${none} AS "extra"
      FROM information_schema.columns
      WHERE ${inLake} AND table_name = ${literal(name.text)}
      ORDER BY ordinal_position`,
  };
}
