import { UserError } from '../common/errors.js';
import { VIEWS } from '../tables/catalog.js';
import { TABLES } from '../tables/index.js';

export const NOT_A_QUERY =
  'A query only reads the lake: give one SELECT, DESCRIBE, SHOW or EXPLAIN statement. To change the tables, use "run" or "rebuild".';

export function noSuchTable(table: string): UserError {
  const names = [...TABLES, ...VIEWS].map(({ name }) => name);
  return new UserError('no_such_table', `The lake has no table ${table}. Use one of ${names.join(', ')}.`);
}

/** An engine's error message, with what to do about it. */
export function badSql(message: string): UserError {
  const missing = /Table with name (.+) does not exist/.exec(message);
  if (missing?.[1]) return noSuchTable(missing[1]);
  const fix = message.startsWith('Permission Error')
    ? "A query can read the lake's tables and no other file."
    : 'Fix the SQL. "show tables" lists the tables, and "describe TABLE" the columns of one.';
  return new UserError('bad_sql', `${message.replace(/^Failed to [\w ]+: /, '').trimEnd()}\n${fix}`);
}
