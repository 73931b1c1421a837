import type { DuckDBConnection } from '@duckdb/node-api';
import { UserError } from '../common/errors.js';
import { literal } from '../lake/sql.js';
import { NOT_A_QUERY } from './bad-sql.js';

/** The table functions that only generate rows. Some other table functions write files, even inside a SELECT. */
const HARMLESS = /^(range|generate_series|unnest|repeat|json_each|json_tree|histogram|summary|duckdb_\w+)$/;

/** Throws unless the text is one statement that can only read. DuckDB's own parser decides. */
export async function checkIsQuery(connection: DuckDBConnection, sql: string): Promise<void> {
  // EXPLAIN ANALYZE runs its statement, so the statement after it must be read-only too.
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
  // For a syntax error, this call throws a better message than the one in `parsed`, with the position.
  if (parsed.error_type === 'parser') await connection.extractStatements(statement);
  if (parsed.error || parsed.statements.length !== 1) throw new UserError('not_a_query', NOT_A_QUERY);
}
