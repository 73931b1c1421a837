import type { DuckDBConnection } from '@duckdb/node-api';
import { UserError } from '../common/errors.js';
import { literal } from '../lake/sql.js';
import { NOT_A_QUERY } from './bad-sql.js';

/** Table functions that only make rows. Some of the others write files, even from a SELECT. */
const HARMLESS = /^(range|generate_series|unnest|repeat|json_each|json_tree|histogram|summary|duckdb_\w+)$/;

/** Throws unless the text is one statement that can only read. DuckDB's own parser decides. */
export async function checkIsQuery(connection: DuckDBConnection, sql: string): Promise<void> {
  // EXPLAIN ANALYZE runs its statement, so it is that statement which has to be a query.
  const statement = sql.replace(/^\s*explain(\s+analy[sz]e)?\s/i, '');
  const [row] = (await connection.runAndReadAll(`SELECT json_serialize_sql(${literal(statement)})`)).getRows();
  const parsed = JSON.parse(String(row?.[0]), (_, node) => {
    if (node?.type === 'TABLE_FUNCTION' && !HARMLESS.test(node.function.function_name)) {
      throw new UserError(
        'not_a_query',
        `A query reads the lake's tables and no other file, so it cannot call ${node.function.function_name}.`,
      );
    }
    return node;
  });
  // The engine reports a syntax error better, with its position.
  if (parsed.error_type === 'parser') await connection.extractStatements(statement);
  if (parsed.error || parsed.statements.length !== 1) throw new UserError('not_a_query', NOT_A_QUERY);
}
