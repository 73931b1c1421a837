import { writeFile } from 'node:fs/promises';
import { inParallel } from '../../common/parallel.js';
import { isInMonth, type Month } from '../months.js';
import type { Lake, ObjectStore, SqlSession } from '../ports.js';
import { identifier, pathLiteral } from '../sql.js';
import { type ColumnType, SQL_TYPES, type Table } from '../table.js';
import type { DataFile } from './data-file.js';
import { type Rows, type Written, writeParquet } from './parquet.js';
import { type Field, fieldsOf } from './schema.js';

/** Rows that do not fit their table. Nothing was committed. */
export class SchemaMismatch extends Error {
  override name = 'SchemaMismatch';
}

/**
 * For each column type, the other SQL types that may be cast to it on write. These casts fail rather than change a
 * value.
 */
const NARROWS_EXACTLY: Partial<Record<ColumnType, RegExp>> = {
  string: /^ENUM\(/,
  int: /^(SMALLINT|BIGINT|HUGEINT)$/,
  long: /^(INTEGER|HUGEINT)$/,
  money: /^DECIMAL\(\d+,[0-4]\)$/,
};

/** Writes a query's rows as data files, ready to commit. For a table that is both partitioned and sorted, see `writeMonths`. */
export async function writeRows(store: ObjectStore, sql: SqlSession, table: Table, query: string): Promise<DataFile[]> {
  const fields = await checkColumns(sql, table, { query });
  return storeFiles(
    store,
    table,
    await writeParquet(sql, table, fields, { query }, table.partitionByMonthOf ? 'any' : null),
  );
}

/** Writes one file for each month named. The query is run once for each, so give it a cheap one. */
export async function writeMonths(
  store: ObjectStore,
  sql: SqlSession,
  table: Table,
  rows: Rows,
  months: readonly Month[],
): Promise<DataFile[]> {
  const fields = await checkColumns(sql, table, rows);
  const files = await inParallel(months, async (month) => {
    const query = `FROM (${rows.query}) WHERE ${isInMonth(table.partitionByMonthOf ?? 'NULL', month)}`;
    return storeFiles(store, table, await writeParquet(sql, table, fields, { ...rows, query }, month));
  });
  return files.flat();
}

/** Writes a few rows that are in memory, keyed by column name. */
export function writeRecords(lake: Lake, table: Table, records: readonly object[]): Promise<DataFile[]> {
  return lake.engine.session(async (sql) => {
    const path = sql.tempPath();
    await writeFile(path, JSON.stringify(records));
    const columns = fieldsOf(table).map(({ name, type }) => `${identifier(name)}: '${SQL_TYPES[type]}'`);
    const query = `FROM read_json(${pathLiteral(path)}, format = 'array', hive_partitioning = false, columns = {${columns.join(', ')}})`;
    return writeRows(lake.store, sql, table, query);
  });
}

export function checkRequired(table: Table, { nulls }: DataFile): void {
  const field = fieldsOf(table).find(({ id, isRequired }) => isRequired && nulls[id]);
  if (field)
    throw new SchemaMismatch(`Rows do not fit ${table.name}: ${field.name} is null in ${nulls[field.id]} of them.`);
}

/** Moves the files that have rows into the store, after checking their required columns. */
function storeFiles(store: ObjectStore, table: Table, written: readonly Written[]): Promise<DataFile[]> {
  return inParallel(
    written.filter(({ file }) => file.rows > 0),
    async ({ file, path }) => {
      checkRequired(table, file);
      await store.putFile(file.key, path);
      return file;
    },
  );
}

/** Throws `SchemaMismatch` unless the query's columns fit the table. Returns the fields that are to be written. */
async function checkColumns(sql: SqlSession, table: Table, { query, derived, absent = [] }: Rows): Promise<Field[]> {
  const all = Object.keys(table.columns).map((name) => `${derived?.[name] ?? identifier(name)} AS ${identifier(name)}`);
  const described = await sql.rows<{ column_name: string; column_type: string }>(
    `DESCRIBE ${derived ? `SELECT ${all.join(', ')} FROM (${query})` : query}`,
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
  return fieldsOf(table).filter(({ name }) => found.has(name) && !absent.includes(name));
}
