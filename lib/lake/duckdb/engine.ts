import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { errorMessage } from '../../common/errors.js';
import { NODE_THREADS } from '../../common/parallel.js';
import type { SqlEngine, SqlSession } from '../ports.js';
import { withSqlLog } from '../sql-log.js';
import { createTable, readColumns } from './columns.js';
import { openDatabase, toJson } from './database.js';

const SECRET_STATEMENT = '/* A statement that holds a secret is not shown. */';

/** DuckDB's errors quote the statement, so only the kind of error is passed on. */
async function runSecret(connection: DuckDBConnection, sql: string): Promise<void> {
  try {
    await connection.run(sql);
  } catch (error) {
    const kind = /^[A-Za-z ]+ Error/.exec(errorMessage(error))?.[0] ?? 'Error';
    throw new Error(`${kind} in a statement that holds a secret.`);
  }
}

/** DuckDB over local files. Each session is a schema of one shared database, so one memory limit covers them all. */
export class DuckDbEngine implements SqlEngine {
  private sessions = 0;

  private constructor(
    private readonly database: DuckDBInstance,
    private readonly workFolder: string,
  ) {}

  static async open(workFolder: string, memoryMiB?: number): Promise<DuckDbEngine> {
    await mkdir(workFolder, { recursive: true });
    return new DuckDbEngine(await openDatabase({ spillFolder: join(workFolder, 'spill'), memoryMiB }), workFolder);
  }

  async session<Result>(work: (sql: SqlSession) => Promise<Result>): Promise<Result> {
    const schema = `session_${++this.sessions}`;
    const folder = await mkdtemp(join(this.workFolder, 'session-'));
    const first = await this.database.connect();
    await first.run(`CREATE SCHEMA ${schema}; USE ${schema}`);
    const idle = [first];
    let paths = 0;

    // A connection runs one statement at a time, so each concurrent statement borrows its own.
    const connected = async <Value>(use: (connection: DuckDBConnection) => Promise<Value>): Promise<Value> => {
      const connection = idle.pop() ?? (await this.connectTo(schema));
      try {
        return await use(connection);
      } finally {
        idle.push(connection);
      }
    };
    const logged = <Value>(sql: string, use: (connection: DuckDBConnection) => Promise<Value>): Promise<Value> =>
      withSqlLog(sql, () => connected(use));
    try {
      return await work({
        run: async (sql, options) => {
          if (options?.isSecret) await logged(SECRET_STATEMENT, (connection) => runSecret(connection, sql));
          else await logged(sql, (connection) => connection.run(sql));
        },
        rows: <Row>(sql: string) =>
          logged(sql, async (connection) => (await connection.runAndReadAll(sql)).convertRowObjects(toJson) as Row[]),
        columns: <Columns>(sql: string) =>
          logged(sql, (connection) => readColumns(connection, sql) as Promise<Columns>),
        createTable: (name, rows, columns) =>
          logged(`/* Table ${name} is filled with ${rows} rows from memory. */`, (connection) =>
            createTable(connection, schema, name, rows, columns),
          ),
        tempPath: () => join(folder, String(++paths)),
      });
    } finally {
      await connected((connection) => connection.run(`DROP SCHEMA ${schema} CASCADE`));
      for (const connection of idle) connection.closeSync();
      await rm(folder, { recursive: true, force: true });
    }
  }

  /**
   * Turns off DuckDB's background threads on a machine with few cores. When a background thread takes a statement's
   * only task, the calling thread spins until it is done, which wastes about a tenth of the CPU time. With no
   * background threads, each calling thread does its own work.
   */
  async sideBySide<Result>(work: () => Promise<Result>): Promise<Result> {
    const cores = availableParallelism();
    if (cores > NODE_THREADS) return work();
    await this.setThreads(1);
    try {
      return await work();
    } finally {
      await this.setThreads(cores);
    }
  }

  close(): void {
    this.database.closeSync();
  }

  private async setThreads(threads: number): Promise<void> {
    const connection = await this.database.connect();
    await connection.run(`SET threads = ${threads}`).finally(() => connection.closeSync());
  }

  private async connectTo(schema: string): Promise<DuckDBConnection> {
    const connection = await this.database.connect();
    await connection.run(`USE ${schema}`);
    return connection;
  }
}
