import { type Athena, type AthenaResult, QueryFailed, type TextRow } from '../../lake/aws/athena.js';
import { athenaDialect } from '../../lake/dialect.js';
import type { Cell, LakeReader, QueryResult } from '../reader.js';
import { recordedState } from '../run-state.js';
import { type PastRun, pastTables } from './at-run.js';
import { isNested, isNumeric, toCell, withNestedAsJson } from './cells.js';
import { explainFailure, missingTable } from './failures.js';
import { asListing, type Listing } from './listings.js';
import { asSubquery, parseStatement, type Statement } from './statement.js';

type Engine = Pick<Athena, 'place' | 'query'>;

/** Athena over a deployed lake. It only reads, whatever the caller may do, and needs no more than an analyst has. */
export class AthenaReader implements LakeReader {
  readonly dialect = athenaDialect;

  private constructor(
    private readonly athena: Engine,
    private readonly past?: PastRun,
  ) {}

  /** @param runId Shows every table as that run left it. */
  static async open(athena: Engine, runId?: string): Promise<AthenaReader> {
    const present = new AthenaReader(athena);
    if (runId === undefined) return present;
    return new AthenaReader(athena, { runId, ...(await recordedState(present, runId)) });
  }

  async query(sql: string): Promise<QueryResult> {
    const statement = parseStatement(sql);
    if (statement.isSelect) return this.select(statement);
    const listing = asListing(statement, this.athena.place.database);
    return listing ? this.list(listing) : decode(await this.run(statement.sql));
  }

  async close(): Promise<void> {}

  private async select(statement: Statement): Promise<QueryResult> {
    const past = this.past ? pastTables(statement, this.athena.place.database, this.past) : '';
    const subquery = asSubquery(statement);
    const result = await (past
      ? this.run(`${past}SELECT * FROM ${subquery}`, past.split('\n').length)
      : this.run(statement.sql));
    if (!result.columns.some(({ type }) => isNested(type))) return decode(result);
    // Only a result tells the types. Asking first would slow every query, where this repeats the few with arrays.
    const { pages } = await this.run(past + withNestedAsJson(subquery, result.columns));
    return decode({ columns: result.columns, pages });
  }

  private async list({ sql, table }: Listing): Promise<QueryResult> {
    const { columns, pages } = await this.run(sql);
    const rows: TextRow[] = [];
    for await (const page of pages) rows.push(...page);
    if (table !== undefined && rows.length === 0) throw missingTable(table);
    return decode({ columns, pages: [rows] });
  }

  private async run(sql: string, addedLines = 0): Promise<AthenaResult> {
    try {
      return await this.athena.query(sql);
    } catch (error) {
      throw error instanceof QueryFailed ? explainFailure(error.message, addedLines) : error;
    }
  }
}

interface TextResult extends Pick<AthenaResult, 'columns'> {
  readonly pages: AthenaResult['pages'] | readonly (readonly TextRow[])[];
}

function decode({ columns, pages }: TextResult): QueryResult {
  // SHOW and DESCRIBE name several columns, and give each row as one padded text with tabs.
  const spread = (row: TextRow): TextRow =>
    row.length === 1 && columns.length > 1 ? (row[0] ?? '').split('\t').map((text) => text.trim()) : row;
  async function* cells(): AsyncIterable<Cell[][]> {
    for await (const page of pages)
      yield page.map(spread).map((row) => columns.map(({ type }, index) => toCell(type, row[index] ?? null)));
  }
  return {
    columns: columns.map(({ name, type }, index) => {
      const repeats = columns.slice(0, index).filter((earlier) => earlier.name === name).length;
      return { name: repeats === 0 ? name : `${name}:${repeats}`, isNumeric: isNumeric(type) };
    }),
    pages: cells(),
  };
}
