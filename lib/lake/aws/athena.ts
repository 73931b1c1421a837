import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  AthenaClient,
  GetQueryExecutionCommand,
  GetQueryResultsCommand,
  type GetQueryResultsOutput,
  InvalidRequestException,
  type QueryExecution,
  StartQueryExecutionCommand,
  StopQueryExecutionCommand,
} from '@aws-sdk/client-athena';
import type { RemoteEngine } from '../ports.js';
import { logSql } from '../sql-log.js';

const MAX_QUERY_BYTES = 262_144;
const ROWS_PER_PAGE = 1000;
const MAX_SUBMISSIONS = 3;
const FIRST_POLL_MS = 50;
const SLOWEST_POLL_MS = 2000;

/** A value as Athena prints it. */
export type TextRow = readonly (string | null)[];

export interface AthenaColumn {
  readonly name: string;
  /** The type without its parameters, such as `decimal`, `array` or `timestamp`. */
  readonly type: string;
}

export interface AthenaResult {
  readonly columns: readonly AthenaColumn[];
  /** The rows, without a header row. Each page after the first is fetched when it is asked for. */
  readonly pages: AsyncIterable<readonly TextRow[]>;
}

/** Athena rejected the statement, or it failed while running. The message is Athena's own. */
export class QueryFailed extends Error {
  override name = 'QueryFailed';
}

export interface AthenaPlace {
  /** The workgroup also decides where results are written. */
  readonly workGroup: string;
  readonly database: string;
}

/** Runs any statement. A caller that allows only queries must check that itself. */
export class Athena implements RemoteEngine {
  constructor(
    readonly place: AthenaPlace,
    // The quota of active queries is shared by the whole account, so a throttled call may have to wait for other users.
    private readonly client: AthenaClient = new AthenaClient({ maxAttempts: 8 }),
  ) {}

  /**
   * Runs a statement until it ends. If the signal aborts, the statement is stopped, so that it does not go on being
   * billed.
   */
  async execute(sql: string, signal?: AbortSignal): Promise<QueryExecution> {
    for (let submissions = 1; ; submissions++) {
      signal?.throwIfAborted();
      const execution = await this.waitFor(await this.start(sql), signal);
      if (outcomeOf(execution, submissions < MAX_SUBMISSIONS) === 'done') return execution;
    }
  }

  async stateOf(QueryExecutionId: string, mayRetry: boolean): Promise<'running' | 'done' | 'retry'> {
    const execution = await this.poll(QueryExecutionId);
    return execution ? outcomeOf(execution, mayRetry) : 'running';
  }

  async query(sql: string, signal?: AbortSignal): Promise<AthenaResult> {
    const { QueryExecutionId, StatementType } = await this.execute(sql, signal);
    const fetchPage = (NextToken?: string): Promise<GetQueryResultsOutput> =>
      this.client.send(new GetQueryResultsCommand({ QueryExecutionId, NextToken, MaxResults: ROWS_PER_PAGE }));
    const first = await fetchPage();
    const columns = (first.ResultSet?.ResultSetMetadata?.ColumnInfo ?? []).map(
      ({ Name = '', Type = '' }): AthenaColumn => ({ name: Name, type: Type.toLowerCase().replace(/\(.*\)/s, '') }),
    );

    async function* pages(): AsyncIterable<readonly TextRow[]> {
      const rows = rowsOf(first);
      // A SELECT's first page opens with the column names. Of the other statements, some do and some do not.
      const hasHeader = StatementType === 'DML' || columns.every(({ name }, index) => rows[0]?.[index] === name);
      yield hasHeader ? rows.slice(1) : rows;
      for (let page = first; page.NextToken; ) {
        page = await fetchPage(page.NextToken);
        yield rowsOf(page);
      }
    }
    return { columns, pages: pages() };
  }

  async start(sql: string): Promise<string> {
    const bytes = Buffer.byteLength(sql);
    if (bytes > MAX_QUERY_BYTES) {
      throw new QueryFailed(`The statement has ${bytes} bytes, and Athena takes at most ${MAX_QUERY_BYTES}.`);
    }
    const command = new StartQueryExecutionCommand({
      QueryString: sql,
      // The SDK repeats a request whose reply was lost. With this token, the repeat does not start a second query.
      ClientRequestToken: randomUUID(),
      WorkGroup: this.place.workGroup,
      QueryExecutionContext: { Catalog: 'AwsDataCatalog', Database: this.place.database },
    });
    try {
      const { QueryExecutionId: id = '' } = await this.client.send(command);
      logSql(`Athena statement ${id} started`, sql);
      return id;
    } catch (error) {
      logSql('Athena did not accept this statement', sql);
      // A syntax error fails the request, and never becomes an execution.
      if (error instanceof InvalidRequestException && error.AthenaErrorCode === 'MALFORMED_QUERY')
        throw new QueryFailed(error.message, { cause: error });
      throw error;
    }
  }

  /** Returns the execution if it has ended, and `undefined` while it is queued or running. */
  private async poll(QueryExecutionId: string): Promise<QueryExecution | undefined> {
    const { QueryExecution: execution } = await this.client.send(new GetQueryExecutionCommand({ QueryExecutionId }));
    const state = execution?.Status?.State;
    if (!execution || state === 'QUEUED' || state === 'RUNNING') return undefined;
    const milliseconds = execution.Statistics?.TotalExecutionTimeInMillis;
    const time = milliseconds === undefined ? '' : ` after ${milliseconds} ms`;
    logSql(`Athena statement ${QueryExecutionId} ended as ${state}${time}`);
    return execution;
  }

  /**
   * Polls until the statement ends. There is no time limit here, since Athena's own query timeout ends the statement.
   */
  private async waitFor(QueryExecutionId: string, signal: AbortSignal | undefined): Promise<QueryExecution> {
    try {
      for (let delay = FIRST_POLL_MS; ; delay = Math.min(delay * 1.5, SLOWEST_POLL_MS)) {
        await sleep(delay, undefined, { signal });
        const execution = await this.poll(QueryExecutionId);
        if (execution) return execution;
      }
    } catch (error) {
      // A failure to stop the statement is ignored, so that it does not hide the original error.
      await this.client.send(new StopQueryExecutionCommand({ QueryExecutionId })).catch(() => undefined);
      throw error;
    }
  }
}

function outcomeOf({ Status }: QueryExecution, mayRetry: boolean): 'done' | 'retry' {
  const { State, StateChangeReason, AthenaError } = Status ?? {};
  if (State === 'SUCCEEDED') return 'done';
  if (State === 'FAILED' && AthenaError?.Retryable && mayRetry) return 'retry';
  throw new QueryFailed(StateChangeReason || AthenaError?.ErrorMessage || `The query ended as ${State}.`);
}

/** Athena sends NULL as a datum with no value, which distinguishes it from the empty string. */
function rowsOf({ ResultSet }: GetQueryResultsOutput): TextRow[] {
  return (ResultSet?.Rows ?? []).map(({ Data = [] }) => Data.map(({ VarCharValue }) => VarCharValue ?? null));
}
