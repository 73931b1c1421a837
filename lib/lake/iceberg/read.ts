import pMap from 'p-map';
import { UserError } from '../../common/errors.js';
import { inParallel } from '../../common/parallel.js';
import { STORE_CONCURRENCY } from '../documents.js';
import type { ObjectStore, SqlSession, Warehouse } from '../ports.js';
import { identifier, literal, pathLiteral } from '../sql.js';
import { SQL_TYPES, type Table } from '../table.js';
import type { DataFile } from './data-file.js';
import { readEntries } from './manifests.js';
import { currentSnapshot, findSnapshot, loadTable } from './metadata.js';
import { fieldsOf } from './schema.js';

/** The data files of the current snapshot, or of the given one. A table that does not exist yet has none. */
export async function liveFiles(lake: Warehouse, table: Table, snapshotId?: string): Promise<DataFile[]> {
  const metadata = (await loadTable(lake, table))?.metadata;
  const snapshot = metadata && (snapshotId ? findSnapshot(metadata, snapshotId) : currentSnapshot(metadata));
  if (snapshotId && !snapshot) {
    throw new UserError('snapshot_expired', `Snapshot ${snapshotId} of ${table.name} has expired. Choose a later run.`);
  }
  return snapshot ? (await readEntries(lake.store, table, snapshot)).map(({ file }) => file) : [];
}

/**
 * A DuckDB subquery over local Parquet files. Columns are matched by field id, and a column that a file lacks is null.
 *
 * @param rows How many rows the files have. Without it DuckDB expects a thousand a file, and may hash the larger side of a join.
 */
export function scanPaths(table: Table, paths: readonly string[], rows?: number): string {
  const fields = fieldsOf(table);
  if (paths.length === 0) {
    const nulls = fields.map(({ name, type }) => `CAST(NULL AS ${SQL_TYPES[type]}) AS ${identifier(name)}`);
    return `(SELECT ${nulls.join(', ')} WHERE false)`;
  }
  const schema = fields.map(
    ({ id, name, type }) => `${id}: {name: ${literal(name)}, type: '${SQL_TYPES[type]}', default_value: NULL}`,
  );
  const size = rows ? `explicit_cardinality = ${rows}, ` : '';
  return `(FROM read_parquet([${paths.map(pathLiteral).join(', ')}], hive_partitioning = false, ${size}schema = MAP {${schema.join(', ')}}))`;
}

/** Downloads the files if the store is remote, and returns a function that gives a subquery over any subset of them. */
export async function fetchFiles(
  store: ObjectStore,
  sql: Pick<SqlSession, 'tempPath'>,
  table: Table,
  files: readonly DataFile[],
): Promise<(some: readonly DataFile[]) => string> {
  const fetch = async ({ key }: DataFile): Promise<[string, string]> => [
    key,
    await store.localPath(key, sql.tempPath()),
  ];
  const paths = new Map(await pMap(files, fetch, { concurrency: STORE_CONCURRENCY }));
  return (some) =>
    scanPaths(
      table,
      some.flatMap(({ key }) => paths.get(key) ?? []),
      some.reduce((sum, { rows }) => sum + rows, 0),
    );
}

export async function scanFiles(
  store: ObjectStore,
  sql: SqlSession,
  table: Table,
  files: readonly DataFile[],
): Promise<string> {
  return (await fetchFiles(store, sql, table, files))(files);
}

/** Makes the current snapshots readable in a session, under the tables' own names. */
export async function openTables(lake: Warehouse, sql: SqlSession, tables: readonly Table[]): Promise<void> {
  const views = await inParallel(tables, async (table) => {
    const scan = await scanFiles(lake.store, sql, table, await liveFiles(lake, table));
    return `CREATE VIEW ${table.name} AS FROM ${scan}`;
  });
  await sql.run(views.join(';\n'));
}
