import { randomUUID } from 'node:crypto';
import type { Month } from '../months.js';
import { monthLabel, monthOf } from '../months.js';
import type { SqlSession } from '../ports.js';
import { identifier, literal } from '../sql.js';
import { SQL_TYPES, type Table, tableFolder } from '../table.js';
import { type DataFile, encodeBound } from './data-file.js';
import { type Field, fieldsOf } from './schema.js';

/** Rows to write. */
export interface Rows {
  readonly query: string;
  /**
   * Extra columns, as expressions over the query's columns. They are computed after the sort, which then has less data
   * to move.
   */
  readonly derived?: Readonly<Record<string, string>>;
  /** Columns that are null in every row. The file leaves them out, which Iceberg reads as null. */
  readonly absent?: readonly string[];
}

/** A data file that is still at a local path. */
export interface Written {
  readonly file: DataFile;
  readonly path: string;
}

type Pairs<Value> = readonly { readonly key: string; readonly value: Value }[];

interface CopyResult {
  readonly filename: string;
  readonly count: number;
  readonly file_size_bytes: number;
  readonly column_statistics: Pairs<Pairs<string>>;
  readonly partition_keys: Pairs<string> | null;
}

/**
 * The size limit of a column's Parquet dictionary. DuckDB allocates each dictionary at its full size, which for a small
 * file is most of the work, so the limit is kept low. It stays under 20,000, up to which a query evaluates a function
 * once for each entry and not for each row.
 */
function dictionaryEntries(table: Table, isSplit: boolean): number {
  // DuckDB stores differences only in a column that has outgrown its dictionary.
  if (table.isDeltaEncoded) return 64;
  if (isSplit) return 2048;
  return table.rowGroupRows ? 16_384 : 8192;
}

/**
 * Has DuckDB write Parquet with Iceberg's field ids.
 *
 * @param month The month of all the rows, or `any` to split them by month, into at least one file for each.
 */
export async function writeParquet(
  sql: SqlSession,
  table: Table,
  fields: readonly Field[],
  { query, derived = {} }: Rows,
  month: Month | 'any',
): Promise<Written[]> {
  const columns = fields.map(({ name, type }) => {
    const value = derived[name] ?? identifier(name);
    return `${type === 'string' ? value : `CAST(${value} AS ${SQL_TYPES[type]})`} AS ${identifier(name)}`;
  });
  const ids = fields.map(
    ({ id, name, type }) =>
      `${identifier(name)}: ${type === 'strings' ? `{__duckdb_field_id: ${id}, element: ${id + 1}}` : id}`,
  );
  const options = [
    // Level 1 takes a fifth less time than the default, for files that are a little larger.
    table.compression === 'snappy' ? 'COMPRESSION snappy' : 'COMPRESSION zstd, COMPRESSION_LEVEL 1',
    `DICTIONARY_SIZE_LIMIT ${dictionaryEntries(table, month === 'any')}`,
    `FIELD_IDS {${ids.join(', ')}}`,
    ...(table.isDeltaEncoded ? ['PARQUET_VERSION v2'] : []),
    ...(table.rowGroupRows ? [`ROW_GROUP_SIZE ${table.rowGroupRows}`] : []),
  ];
  if (month === 'any') {
    columns.push(`coalesce(CAST(${monthOf(table.partitionByMonthOf ?? 'NULL')} AS VARCHAR), 'none') AS _month`);
    options.push('PARTITION_BY (_month)');
  }
  const rows = table.sortedBy ? `FROM (${query}) ORDER BY ${table.sortedBy.map(identifier).join(', ')}` : query;
  const results = await sql.rows<CopyResult>(`
    COPY (SELECT ${columns.join(', ')} FROM (${rows})) TO ${literal(sql.tempPath())}
    (FORMAT parquet, ${options.join(', ')}, RETURN_STATS)`);
  return results.map((result) => {
    const partition = result.partition_keys?.[0]?.value;
    const partitionMonth = partition === 'none' ? null : Number(partition);
    const fileMonth = month === 'any' ? partitionMonth : month;
    const key = `${tableFolder(table)}data/${table.partitionByMonthOf ? `${monthLabel(fileMonth)}/` : ''}${randomUUID()}.parquet`;
    const file = {
      key,
      month: fileMonth,
      rows: result.count,
      bytes: result.file_size_bytes,
      ...statistics(table, result),
    };
    return { path: result.filename, file };
  });
}

function statistics(table: Table, result: CopyResult): Pick<DataFile, 'nulls' | 'lower' | 'upper'> {
  const nulls: Record<number, number> = {};
  const bounds: Record<'min' | 'max', Record<number, string>> = { min: {}, max: {} };
  const byColumn = new Map(result.column_statistics.map(({ key, value }) => [key, value]));
  for (const { id, name, type } of fieldsOf(table)) {
    for (const { key, value } of byColumn.get(identifier(name)) ?? []) {
      if (key === 'null_count') nulls[id] = Number(value);
      if (key !== 'min' && key !== 'max') continue;
      const bound = encodeBound(type, value);
      if (bound) bounds[key][id] = bound.toString('base64');
    }
  }
  return { nulls, lower: bounds.min, upper: bounds.max };
}
