import { UserError } from '../../common/errors.js';
import { athenaDialect } from '../../lake/dialect.js';
import { identifier, literal } from '../../lake/sql.js';
import { VIEWS } from '../../tables/catalog.js';
import { TABLES } from '../../tables/index.js';
import { opsRuns } from '../../tables/ops/runs.js';
import type { RunState } from '../run-state.js';
import type { Statement, Token } from './statement.js';

export interface PastRun extends RunState {
  readonly runId: string;
}

/**
 * A WITH clause that hides each table and view that the statement mentions behind its past self, or '' where it mentions
 * none. A view cannot travel in time, so its SQL is written out, with the settings of that run.
 */
export function pastTables({ tokens }: Statement, database: string, run: PastRun): string {
  const namesIn = (some: readonly Token[]): string[] =>
    some.flatMap(({ kind, text }) => (kind === 'other' ? [] : text));
  const qualified = namesIn(
    tokens.filter((_, at) => tokens[at - 1]?.text === '.' && tokens[at - 2]?.text === database),
  );
  const stray = [...TABLES, ...VIEWS].find(({ name }) => qualified.includes(name));
  if (stray)
    throw new UserError('bad_sql', `--at-run cannot reach ${database}.${stray.name}. Write ${stray.name} alone.`);

  const mentioned = new Set(namesIn(tokens));
  const views = VIEWS.filter(({ name }) => mentioned.has(name)).map(({ name, sql }) => ({
    name,
    sql: sql(athenaDialect, run.settings),
  }));
  for (const { sql } of views) for (const word of sql.match(/\w+/g) ?? []) mentioned.add(word);
  const tables = TABLES.filter(({ name }) => mentioned.has(name)).map(({ name }) => ({
    name,
    sql: pastTable(database, name, run),
  }));
  const clauses = [...tables, ...views].map(({ name, sql }) => `${name} AS (${sql})`);
  return clauses.length === 0 ? '' : `WITH ${clauses.join(', ')} `;
}

function pastTable(database: string, name: string, { runId, snapshots }: PastRun): string {
  const table = `${identifier(database)}.${name}`;
  // A run's row cannot name the snapshot that adds it. The table only grows, so its past is its earlier rows.
  if (name === opsRuns.name)
    return `SELECT * FROM ${table} WHERE finished_at <= (SELECT max(finished_at) FROM ${table} WHERE run_id = ${literal(runId)})`;
  const snapshot = snapshots[name];
  return `SELECT * FROM ${table} ${snapshot ? `FOR VERSION AS OF ${BigInt(snapshot)}` : 'WHERE false'}`;
}
