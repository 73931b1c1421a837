import type { SqlSession } from '../../../lake/ports.js';
import type { SourceFile } from '../../run/sources.js';
import { hasFileId } from '../batch.js';

/**
 * Creates `repeated_entries` from the view `entries`, with all the entries of each number that has several. Most numbers have
 * one, and so lead to no other file, day or month.
 */
export function findRepeatedNumbers(sql: SqlSession): Promise<void> {
  return sql.run(`
    CREATE TABLE repeated_entries AS
    FROM entries WHERE order_id IN (SELECT order_id FROM entries GROUP BY ALL HAVING count(*) > 1)`);
}

/** Whether any order number is both in these files and in another. */
export async function sharesNumbers(sql: SqlSession, files: readonly SourceFile[]): Promise<boolean> {
  const shared = await sql.rows(`
    SELECT 1 FROM repeated_entries GROUP BY order_id
    HAVING bool_or(${hasFileId(files)}) AND NOT bool_and(${hasFileId(files)}) LIMIT 1`);
  return shared.length > 0;
}
