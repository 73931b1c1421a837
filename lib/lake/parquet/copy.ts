import { type Month, monthOf } from '../months.js';
import type { SqlSession } from '../ports.js';
import { identifier, literal } from '../sql.js';
import { type ColumnType, SQL_TYPES, type Table } from '../table.js';

/** A column for DuckDB to write. */
export interface CopiedColumn {
  readonly name: string;
  /** The field id. A list's element has the next one. */
  readonly id: number;
  readonly type: ColumnType;
  /** An expression over the rows. */
  readonly value: string;
}

/** What DuckDB printed of a column's values. */
export interface ColumnStatistics {
  readonly null_count?: string;
  readonly min?: string;
  readonly max?: string;
}

/** A local file that DuckDB has written. */
export interface CopiedFile {
  readonly path: string;
  readonly month: Month;
  readonly rows: number;
  readonly bytes: number;
  /** For each column, in order. */
  readonly statistics: readonly ColumnStatistics[];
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
 * Has DuckDB write Parquet with a table's settings.
 *
 * @param month The month of all the rows, or `any` to split them by month, into at least one file for each.
 */
export async function copyToParquet(
  sql: SqlSession,
  table: Table,
  columns: readonly CopiedColumn[],
  query: string,
  month: Month | 'any',
): Promise<CopiedFile[]> {
  const selected = columns.map(
    ({ name, type, value }) =>
      `${type === 'string' ? value : `CAST(${value} AS ${SQL_TYPES[type]})`} AS ${identifier(name)}`,
  );
  const ids = columns.map(
    ({ id, name, type }) =>
      `${identifier(name)}: ${type === 'strings' ? `{__duckdb_field_id: ${id}, element: ${id + 1}}` : id}`,
  );
  const options = [
    // Level 1 takes a fifth less time than the default, for files that are a little larger.
    table.compression === 'snappy' ? 'COMPRESSION snappy' : 'COMPRESSION zstd, COMPRESSION_LEVEL 1',
    `DICTIONARY_SIZE_LIMIT ${dictionaryEntries(table, month === 'any')}`,
    // DuckDB makes a Bloom filter only for a column with a dictionary, which already says what values it has.
    'WRITE_BLOOM_FILTER false',
    `FIELD_IDS {${ids.join(', ')}}`,
    ...(table.isDeltaEncoded ? ['PARQUET_VERSION v2'] : []),
    ...(table.rowGroupRows ? [`ROW_GROUP_SIZE ${table.rowGroupRows}`] : []),
  ];
  if (month === 'any') {
    selected.push(`coalesce(CAST(${monthOf(table.partitionByMonthOf ?? 'NULL')} AS VARCHAR), 'none') AS _month`);
    options.push('PARTITION_BY (_month)');
  }
  const results = await sql.rows<CopyResult>(`
    COPY (SELECT ${selected.join(', ')} FROM (${query})) TO ${literal(sql.tempPath())}
    (FORMAT parquet, ${options.join(', ')}, RETURN_STATS)`);
  return results.map((result) => {
    const partition = result.partition_keys?.[0]?.value;
    const partitionMonth = partition === 'none' ? null : Number(partition);
    const byColumn = new Map(result.column_statistics.map(({ key, value }) => [key, value]));
    return {
      path: result.filename,
      month: month === 'any' ? partitionMonth : month,
      rows: result.count,
      bytes: result.file_size_bytes,
      statistics: columns.map(({ name }) =>
        Object.fromEntries((byColumn.get(identifier(name)) ?? []).map(({ key, value }) => [key, value])),
      ),
    };
  });
}
