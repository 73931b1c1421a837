// Athena's catalog shows only the present, in the format of the stack's last run. To show an earlier run, or a lake that
// is not migrated yet, a WITH clause defines each table and view again under its own name, and so shadows the catalog's.

import pMap from 'p-map';
import { UserError } from '../../common/errors.js';
import { athenaDialect } from '../../lake/dialect.js';
import { identifier, literal } from '../../lake/sql.js';
import type { Table } from '../../lake/table.js';
import { VIEWS } from '../../tables/catalog.js';
import { TABLES } from '../../tables/index.js';
import { opsRuns } from '../../tables/ops/runs.js';
import type { RunState } from '../run-state.js';
import type { Statement, Token } from './statement.js';

/** The state of the lake that a reader shows. */
export interface ShownState extends RunState {
  /** The run whose snapshots are read. Absent for the present. */
  readonly runId?: string;
}

/** Returns the names of the columns that a FROM clause has, or undefined where its table does not exist. */
export type ColumnsOf = (source: string) => Promise<readonly string[] | undefined>;

/** Well under an account's quota of active queries. */
const CONCURRENCY = 4;

/**
 * The WITH clause for the tables and views that a statement mentions, or '' where it mentions none. A view has no
 * snapshots, so its SQL is written out with the settings of that state.
 */
export async function shadowClause(
  { tokens }: Statement,
  database: string,
  state: ShownState,
  columnsOf: ColumnsOf,
): Promise<string> {
  if (state.runId !== undefined) refuseQualifiedNames(tokens, database);
  const mentioned = new Set(namesIn(tokens));
  const views = VIEWS.filter(({ name }) => mentioned.has(name)).map(({ name, sql }) => ({
    name,
    sql: sql(athenaDialect, state.settings),
  }));
  for (const { sql } of views) for (const word of sql.match(/\w+/g) ?? []) mentioned.add(word);
  const tables = await pMap(
    TABLES.filter(({ name }) => mentioned.has(name)),
    async (table) => {
      const source = sourceOf(database, table.name, state);
      const stored = source === undefined ? undefined : await columnsOf(source);
      const sql = stored ? `${selectList(table, stored)} FROM ${source}` : `${selectList(table)} WHERE false`;
      return { name: table.name, sql };
    },
    { concurrency: CONCURRENCY },
  );
  const clauses = [...tables, ...views].map(({ name, sql }) => `${name} AS (${sql})`);
  return clauses.length === 0 ? '' : `WITH ${clauses.join(', ')} `;
}

function namesIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap(({ kind, text }) => (kind === 'other' ? [] : text));
}

/** A name with its database bypasses the WITH clause, and would silently read the present. */
function refuseQualifiedNames(tokens: readonly Token[], database: string): void {
  const qualified = namesIn(
    tokens.filter((_, at) => tokens[at - 1]?.text === '.' && tokens[at - 2]?.text === database),
  );
  const found = [...TABLES, ...VIEWS].find(({ name }) => qualified.includes(name));
  if (found)
    throw new UserError('bad_sql', `--at-run cannot reach ${database}.${found.name}. Write ${found.name} alone.`);
}

/** The FROM clause for a table's rows. Undefined where the table did not exist at that run. */
function sourceOf(database: string, name: string, { runId, snapshots }: ShownState): string | undefined {
  const table = `${identifier(database)}.${name}`;
  if (runId === undefined) return table;
  // A run's row cannot name the snapshot that adds it. Rows are only appended to ops_runs, so its past is its earlier rows.
  if (name === opsRuns.name)
    return `${table} WHERE finished_at <= (SELECT max(finished_at) FROM ${table} WHERE run_id = ${literal(runId)})`;
  const snapshot = snapshots[name];
  return snapshot ? `${table} FOR VERSION AS OF ${BigInt(snapshot)}` : undefined;
}

/**
 * Selects every column that the table has today.
 *
 * @param stored The columns that the source has. Absent where there is no source, so that all columns are null.
 */
function selectList({ columns }: Table, stored?: readonly string[]): string {
  const values = Object.entries(columns).map(([name, { type, formerly, isRequired }]) => {
    const column = identifier(name);
    const earlierValue = `CAST(${(stored && formerly) ?? 'NULL'} AS ${athenaDialect.types[type]})`;
    if (!stored?.includes(name)) return `${earlierValue} AS ${column}`;
    // An engine may read an old snapshot with the table's latest schema. A required column is null only in such rows.
    return formerly !== undefined && isRequired ? `coalesce(${column}, ${earlierValue}) AS ${column}` : column;
  });
  return `SELECT ${values.join(', ')}`;
}
