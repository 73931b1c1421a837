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
const ROWS_A_PAGE = 1000;
const MAX_SUBMISSIONS = 3;
const FIRST_POLL_MS = 50;
const SLOWEST_POLL_MS = 2000;

/** A value as Athena prints it. */
export type TextRow = readonly (string | null)[];

export interface AthenaColumn {
  readonly name: string;
  /** With no parameters: `decimal`, `array`, `timestamp`. */
  readonly type: string;
}

export interface AthenaResult {
  readonly columns: readonly AthenaColumn[];
  /** With no header row. Each page after the first is fetched when it is asked for. */
  readonly pages: AsyncIterable<readonly TextRow[]>;
}

/** Athena took the request and would not, or could not, run the statement. The message is the engine's. */
export class QueryFailed extends Error {
  override name = 'QueryFailed';
}

export interface AthenaPlace {
  /** It sets the result location. */
  readonly workGroup: string;
  readonly database: string;
}

/** Runs any statement: keeping to queries is for the caller. */
export class Athena implements RemoteEngine {
  constructor(
    readonly place: AthenaPlace,
    // The quota of active queries is the whole account's, so a throttled call may have to outwait other people's.
    private readonly client: AthenaClient = new AthenaClient({ maxAttempts: 8 }),
  ) {}

  /** Runs a statement to its end. An aborted signal stops it, since it would otherwise go on scanning and be billed. */
  async execute(sql: string, signal?: AbortSignal): Promise<QueryExecution> {
    for (let submissions = 1; ; submissions++) {
      signal?.throwIfAborted();
      const execution = await this.follow(await this.start(sql), signal);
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
      this.client.send(new GetQueryResultsCommand({ QueryExecutionId, NextToken, MaxResults: ROWS_A_PAGE }));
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
      // The SDK repeats a request whose reply was lost. The token makes that the same query.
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

  /** Athena's own query timeout ends this loop. */
  private async follow(QueryExecutionId: string, signal: AbortSignal | undefined): Promise<QueryExecution> {
    try {
      for (let delay = FIRST_POLL_MS; ; delay = Math.min(delay * 1.5, SLOWEST_POLL_MS)) {
        await sleep(delay, undefined, { signal });
        const execution = await this.poll(QueryExecutionId);
        if (execution) return execution;
      }
    } catch (error) {
      // Why the wait ended matters more than whether the stop got through.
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

/** NULL is a datum with no value, which tells it from ''. */
function rowsOf({ ResultSet }: GetQueryResultsOutput): TextRow[] {
  return (ResultSet?.Rows ?? []).map(({ Data = [] }) => Data.map(({ VarCharValue }) => VarCharValue ?? null));
}
