import { randomUUID } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { inParallel } from '../../common/parallel.js';
import { type Month, monthLabel } from '../months.js';
import { type ComposedColumn, composeParquet } from '../parquet/compose.js';
import type { Constant } from '../parquet/constant-column.js';
import { type ColumnStatistics, type CopiedColumn, type CopiedFile, copyToParquet } from '../parquet/copy.js';
import type { SqlSession } from '../ports.js';
import { identifier } from '../sql.js';
import { type Table, tableFolder } from '../table.js';
import { type DataFile, encodeBound } from './data-file.js';
import type { Field } from './schema.js';

/** How a table's columns are made from a query. By default each is the query's column of the same name. */
export interface Projection {
  /** Expressions over the query's columns. */
  readonly values?: Readonly<Record<string, string>>;
  /** Text and times that are the same in every row. They are written once, which is much faster. */
  readonly constants?: Readonly<Record<string, Constant>>;
  /** Columns that are null in every row. The file leaves them out, which Iceberg reads as null. */
  readonly absent?: readonly string[];
}

/** A table that is to get a query's rows, with the fields that its files will have. */
export interface Target extends Projection {
  readonly table: Table;
  readonly fields: readonly Field[];
}

/** A data file that is still at a local path. */
export interface Written {
  readonly table: Table;
  readonly file: DataFile;
  readonly path: string;
}

type Column = Field & ComposedColumn;

/**
 * Writes a query's rows as Parquet with Iceberg's field ids, for one table or for several. DuckDB encodes each distinct
 * expression once, with the first table's settings, and each table's files are then composed of those columns.
 *
 * @param month The month of all the rows, or `any` to split them by month, into at least one file for each.
 */
export async function writeParquet(
  sql: SqlSession,
  targets: readonly [Target, ...Target[]],
  query: string,
  month: Month | 'any',
): Promise<Written[]> {
  const encoded: CopiedColumn[] = [];
  const columnOf = ({ values, constants }: Target, field: Field): Column => {
    const constant = constants?.[field.name];
    if (constant !== undefined) return { ...field, constant };
    const value = values?.[field.name] ?? identifier(field.name);
    const position = encoded.findIndex((other) => other.value === value && other.type === field.type);
    return { ...field, position: position >= 0 ? position : encoded.push({ ...field, value }) - 1 };
  };
  const layouts = targets.map((target) => ({
    table: target.table,
    columns: target.fields.map((field) => columnOf(target, field)),
  }));

  const isComposed = layouts.length > 1 || encoded.length < targets[0].fields.length;
  // Two tables may use one name or id for different columns.
  const distinct = encoded.map((column, position) => ({ ...column, name: `_${position}`, id: position + 1 }));
  const copies = await copyToParquet(sql, targets[0].table, isComposed ? distinct : encoded, query, month);
  const written = await inParallel(copies, async (copy) => {
    if (!isComposed) return layouts.map(({ table, columns }) => describe(table, columns, copy));
    const source = await readFile(copy.path);
    await rm(copy.path);
    return inParallel(layouts, async ({ table, columns }) => {
      const path = sql.tempPath();
      const file = composeParquet(source, columns);
      await writeFile(path, file);
      return describe(table, columns, { ...copy, path, bytes: file.length });
    });
  });
  return written.flat();
}

function describe(table: Table, columns: readonly Column[], copy: CopiedFile): Written {
  const { path, month, rows, bytes, statistics } = copy;
  const nulls: Record<number, number> = {};
  const lower: Record<number, string> = {};
  const upper: Record<number, string> = {};
  for (const column of columns) {
    const { id, type } = column;
    const found = 'constant' in column ? statisticsOf(column.constant) : statistics[column.position];
    if (found?.null_count !== undefined) nulls[id] = Number(found.null_count);
    const [least, greatest] = [found?.min, found?.max].map((text) =>
      text === undefined ? text : encodeBound(type, text),
    );
    if (least) lower[id] = least.toString('base64');
    if (greatest) upper[id] = greatest.toString('base64');
  }
  const key = `${tableFolder(table)}data/${table.partitionByMonthOf ? `${monthLabel(month)}/` : ''}${randomUUID()}.parquet`;
  return { table, path, file: { key, month, rows, bytes, nulls, lower, upper } };
}

/** As DuckDB would print them. */
function statisticsOf(constant: Constant): ColumnStatistics {
  const text = typeof constant === 'string' ? constant : constant.toISOString().replace('T', ' ').replace('Z', '');
  return { null_count: '0', min: text, max: text };
}
