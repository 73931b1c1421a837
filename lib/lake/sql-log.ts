import { printable } from '../common/text.js';

// With `BASKETLAKE_DEBUG=sql`, every statement is printed to stderr, under a SQL comment that says how long it took.

function isLogging(): boolean {
  return process.env.BASKETLAKE_DEBUG?.split(',').includes('sql') ?? false;
}

/** Prints a SQL comment, and then the statement if there is one. Does nothing unless `BASKETLAKE_DEBUG=sql` is set. */
export function logSql(comment: string, sql?: string): void {
  if (!isLogging()) return;
  // A statement can quote text from a user's file, which must not be able to control the terminal.
  const lines = sql === undefined ? [] : `${sql.trim()};`.split('\n').map(printable);
  process.stderr.write(`${[`-- ${comment}`, ...lines].join('\n')}\n`);
}

/** Calls `execute`, and logs the statement with its time once it has succeeded or failed. */
export async function withSqlLog<Result>(sql: string, execute: () => Promise<Result>): Promise<Result> {
  const start = performance.now();
  const elapsed = (): string => `${(performance.now() - start).toFixed(1)} ms`;
  try {
    const result = await execute();
    logSql(elapsed(), sql);
    return result;
  } catch (error) {
    logSql(`failed after ${elapsed()}`, sql);
    throw error;
  }
}
