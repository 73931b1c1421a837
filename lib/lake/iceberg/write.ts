import { readFile, writeFile } from 'node:fs/promises';
import { inChunks } from '../../common/lists.js';
import { inParallel } from '../../common/parallel.js';
import { digestOf, hasDigest, nameWithDigest } from '../immutable.js';
import { isInMonth, type Month } from '../months.js';
import type { Lake, ObjectStore, SqlSession, Warehouse } from '../ports.js';
import { identifier, pathLiteral } from '../sql.js';
import { type ColumnType, SQL_TYPES, type Table } from '../table.js';
import type { DataFile } from './data-file.js';
import { type Projection, type Target, type Written, writeParquet } from './parquet.js';
import { liveFiles } from './read.js';
import { fieldsOf } from './schema.js';

/** Rows that do not fit their table. Nothing was committed. */
export class SchemaMismatch extends Error {
  override name = 'SchemaMismatch';
}

/**
 * For each column type, the other SQL types that may be cast to it on write. These casts fail rather than change a
 * value.
 */
const NARROWS_EXACTLY: Partial<Record<ColumnType, RegExp>> = {
  int: /^(SMALLINT|BIGINT|HUGEINT)$/,
  long: /^(INTEGER|HUGEINT)$/,
  money: /^DECIMAL\(\d+,[0-4]\)$/,
};

/** Writes a query's rows as data files, ready to commit. For a table that is both partitioned and sorted, see `writeMonths`. */
export async function writeRows(
  store: ObjectStore,
  sql: SqlSession,
  table: Table,
  query: string,
  projection: Omit<Projection, 'values'> = {},
): Promise<DataFile[]> {
  return storeFiles(store, await writeLocally(sql, await checkColumns(sql, { ...projection, table }, query), query));
}

/**
 * Like `writeRows`, for rows that replace some or all of a table. Where a file comes out the same as a live one, the live
 * file is returned in its place. So a table whose rows have not changed is not committed.
 */
export async function writeReplacement(
  lake: Warehouse,
  sql: SqlSession,
  table: Table,
  query: string,
): Promise<DataFile[]> {
  const written = (await writeLocally(sql, await checkColumns(sql, { table }, query), query)).filter(
    ({ file }) => file.rows > 0,
  );
  const live = written.length > 0 ? await liveFiles(lake, table) : [];
  const files = await inParallel(written, async (one) => {
    const digest = digestOf(await readFile(one.path));
    return live.find(({ key }) => hasDigest(key, digest)) ?? storeFiles(lake.store, [withDigest(one, digest)]);
  });
  return files.flat();
}

function sorted(query: string, keys: readonly string[] = []): string {
  return keys.length === 0 ? query : `FROM (${query}) ORDER BY ${keys.map(identifier).join(', ')}`;
}

function writeLocally(sql: SqlSession, target: Target, query: string): Promise<Written[]> {
  const { sortedBy, partitionByMonthOf } = target.table;
  return writeParquet(sql, [target], sorted(query, sortedBy), partitionByMonthOf ? 'any' : null);
}

function withDigest(written: Written, digest: string): Written {
  const key = written.file.key.replace(/[^/]+$/, `${nameWithDigest(digest)}.parquet`);
  return { ...written, file: { ...written.file, key } };
}

type Output = Omit<Target, 'fields'>;

/** Rows for one table or several. The first table's partitioning and sort order apply to all. */
export interface MonthlyRows {
  /** It is run once for each month, so it should be cheap. */
  readonly query: string;
  /**
   * More columns, as expressions over the query's. They are computed after the sort, which then has less data to move. So
   * one that the table is sorted by has to be the same in every row.
   */
  readonly derived: Readonly<Record<string, string>>;
  readonly outputs: readonly [Output, ...Output[]];
}

/** Writes a file of each table for each month named, and returns them by table name. */
export async function writeMonths(
  store: ObjectStore,
  sql: SqlSession,
  { query, derived, outputs }: MonthlyRows,
  months: readonly Month[],
): Promise<Record<string, DataFile[]>> {
  const { partitionByMonthOf: time = 'NULL', sortedBy = [] } = outputs[0].table;
  const sortKeys = sortedBy.filter((name) => !(name in derived));
  const columns = ['*', ...Object.entries(derived).map(([name, value]) => `${value} AS ${identifier(name)}`)];
  const rowsWhere = (condition: string): string =>
    `SELECT ${columns.join(', ')} FROM (${sorted(`FROM (${query}) WHERE ${condition}`, sortKeys)})`;
  const targets = await inParallel(outputs, ({ values = {}, ...output }) =>
    checkColumns(sql, { ...output, values }, rowsWhere('true')),
  );
  const dataFiles = Object.fromEntries(outputs.map(({ table }): [string, DataFile[]] => [table.name, []]));
  const byMonth = await inParallel(months, async (month) => {
    const written = await writeParquet(sql, targets as [Target, ...Target[]], rowsWhere(isInMonth(time, month)), month);
    const stored = await storeFiles(store, written);
    return written.filter(({ file }) => stored.includes(file));
  });
  const inMonthOrder = byMonth.flat().sort((a, b) => (a.file.month ?? 0) - (b.file.month ?? 0));
  for (const { table, file } of inMonthOrder) dataFiles[table.name]?.push(file);
  return dataFiles;
}

/** Writes a few rows that are in memory, keyed by column name. */
export function writeRecords(lake: Lake, table: Table, records: readonly object[]): Promise<DataFile[]> {
  return writeJson(lake, table, JSON.stringify(records));
}

const RECORDS_PER_FILE = 128;

/** Writes records that replace a whole table, in files of a fixed number of rows. A live file is kept where its rows are the same. */
export async function writeRecordsInPages(lake: Lake, table: Table, records: readonly object[]): Promise<DataFile[]> {
  const live = await liveFiles(lake, table);
  const files = await inParallel(inChunks(records, RECORDS_PER_FILE), async (page) => {
    const json = JSON.stringify(page);
    return live.find(({ key }) => hasDigest(key, digestOf(json))) ?? writeJson(lake, table, json);
  });
  return files.flat();
}

function writeJson(lake: Lake, table: Table, json: string): Promise<DataFile[]> {
  return lake.engine.session(async (sql) => {
    const path = sql.tempPath();
    await writeFile(path, json);
    const columns = fieldsOf(table).map(({ name, type }) => `${identifier(name)}: '${SQL_TYPES[type]}'`);
    const query = `FROM read_json(${pathLiteral(path)}, format = 'array', hive_partitioning = false, columns = {${columns.join(', ')}})`;
    // The columns are read with the table's own types, so they need no check.
    const written = await writeLocally(sql, { table, fields: fieldsOf(table) }, query);
    return storeFiles(
      lake.store,
      written.map((one) => withDigest(one, digestOf(json))),
    );
  });
}

export function checkRequired(table: Table, { nulls }: DataFile): void {
  const field = fieldsOf(table).find(({ id, isRequired }) => isRequired && nulls[id]);
  if (field)
    throw new SchemaMismatch(`Rows do not fit ${table.name}: ${field.name} is null in ${nulls[field.id]} of them.`);
}

/** Moves the files that have rows into the store, after checking their required columns. */
function storeFiles(store: ObjectStore, written: readonly Written[]): Promise<DataFile[]> {
  return inParallel(
    written.filter(({ file }) => file.rows > 0),
    async ({ table, file, path }) => {
      checkRequired(table, file);
      await store.putFile(file.key, path);
      return file;
    },
  );
}

/** Throws `SchemaMismatch` unless the columns fit the table. Where `values` are given, the query may have other columns too. */
async function checkColumns(sql: SqlSession, output: Output, query: string): Promise<Target> {
  const { table, values, absent = [] } = output;
  const all = Object.keys(table.columns).map((name) => `${values?.[name] ?? identifier(name)} AS ${identifier(name)}`);
  const described = await sql.rows<{ column_name: string; column_type: string }>(
    `DESCRIBE ${values ? `SELECT ${all.join(', ')} FROM (${query})` : query}`,
  );
  const found = new Map(described.map((column) => [column.column_name, column.column_type]));
  const faults = fieldsOf(table).flatMap(({ name, type, isRequired }) => {
    const actual = found.get(name);
    if (actual === undefined) return table.isSparse && !isRequired ? [] : [`${name} is missing`];
    return actual === SQL_TYPES[type] || NARROWS_EXACTLY[type]?.test(actual)
      ? []
      : [`${name} is ${actual}, not ${SQL_TYPES[type]}`];
  });
  for (const name of found.keys()) if (!Object.hasOwn(table.columns, name)) faults.push(`${name} is not a column`);
  if (faults.length > 0) throw new SchemaMismatch(`Rows do not fit ${table.name}: ${faults.join('; ')}.`);
  return { ...output, fields: fieldsOf(table).filter(({ name }) => found.has(name) && !absent.includes(name)) };
}
