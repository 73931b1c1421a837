import { DuckDBInstance } from '@duckdb/node-api';
import { onTestFinished } from 'vitest';
import { QueryFailed } from '../../lib/lake/aws/athena.js';

/** Runs the Athena reader's SQL on DuckDB, and reports a missing table or column in Athena's words. */
export async function duckdbAthena(setup: string) {
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  onTestFinished(() => {
    connection.closeSync();
    database.closeSync();
  });
  await connection.run(`CREATE SCHEMA shop; USE shop; ${setup}`);
  const statements: string[] = [];
  const query = async (sql: string) => {
    statements.push(sql);
    const result = await connection.runAndReadAll(sql).catch(({ message }) => {
      const table = /Table with name (\w+) does not exist/.exec(message)?.[1];
      if (table)
        throw new QueryFailed(`TABLE_NOT_FOUND: line 1:1: Table 'awsdatacatalog.shop.${table}' does not exist`);
      const column = /column "(\w+)" not found/.exec(message)?.[1];
      throw new QueryFailed(column ? `COLUMN_NOT_FOUND: line 1:1: Column '${column}' cannot be resolved` : message);
    });
    const columns = result
      .columnNames()
      .map((name, index) => ({ name, type: String(result.columnType(index)).toLowerCase() }));
    return {
      columns,
      pages: [result.getRows().map((row) => row.map((cell) => (cell === null ? null : String(cell))))],
    };
  };
  return { place: { database: 'shop', workGroup: 'analysts' }, query, statements };
}
