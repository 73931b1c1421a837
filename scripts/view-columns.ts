import { tmpdir } from 'node:os';
import { parseSettings } from '../lib/config/schema.js';
import { duckdbDialect } from '../lib/lake/dialect.js';
import { openDatabase } from '../lib/lake/duckdb/database.js';
import { scanPaths } from '../lib/lake/iceberg/read.js';
import { VIEWS } from '../lib/tables/catalog.js';
import { TABLES } from '../lib/tables/index.js';

export interface ViewColumn {
  readonly name: string;
  readonly type: string;
}

/** The columns of each view, by its name. A view declares only its SQL, so DuckDB describes it over empty tables. */
export async function viewColumns(): Promise<Map<string, ViewColumn[]>> {
  const database = await openDatabase({ spillFolder: tmpdir() });
  const connection = await database.connect();
  const settings = parseSettings({});
  const columns = new Map<string, ViewColumn[]>();
  try {
    for (const table of TABLES) await connection.run(`CREATE TABLE ${table.name} AS FROM ${scanPaths(table, [])}`);
    for (const view of VIEWS) {
      const described = await connection.runAndReadAll(`DESCRIBE ${view.sql(duckdbDialect, settings)}`);
      columns.set(
        view.name,
        described.getRows().map(([name, type]) => ({ name: String(name), type: String(type) })),
      );
    }
    return columns;
  } finally {
    connection.closeSync();
    database.closeSync();
  }
}
