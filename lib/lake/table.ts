/** `strings` is a list of strings. `money` is a decimal with 4 places, and `factor` one with 8. */
export type ColumnType =
  'string' | 'strings' | 'int' | 'long' | 'double' | 'money' | 'factor' | 'date' | 'boolean' | 'timestamp';

export interface Column {
  readonly type: ColumnType;
  readonly doc: string;
  /** Whether the column may not be null. This is checked on every write. */
  readonly isRequired: boolean;
  /** For a column that an earlier lake format lacked, a SQL expression for its value in the files of that format. */
  readonly formerly?: string;
}

export interface Table {
  /** Starts with the table's layer, which is also its folder: `bronze_`, `silver_`, `gold_` or `ops_`. */
  readonly name: string;
  /** The folder for the table's files. Only a table outside the four layers needs this. */
  readonly folder?: string;
  /** What one row stands for. */
  readonly grain: string;
  /** Iceberg field ids follow this order. Add columns at the end only. */
  readonly columns: Readonly<Record<string, Column>>;
  /** The name of the timestamp column by whose month the table is partitioned. */
  readonly partitionByMonthOf?: string;
  /** The order of the rows within each file. */
  readonly sortedBy?: readonly string[];
  /** Whether a file may leave out optional columns, which Iceberg then reads as null. */
  readonly isSparse?: boolean;
  /** Whether the table is created only once it has rows. Until then a query finds it empty. */
  readonly isMadeOnDemand?: boolean;
  /** @default DuckDB's 122,880 */
  readonly rowGroupRows?: number;
  /** @default 'zstd' */
  readonly compression?: 'snappy' | 'zstd';
  /**
   * Whether the files store differences between neighbouring values, which makes rising numbers and times very small. Some
   * engines read that encoding more slowly, so it suits only a table that analysts have no use for.
   */
  readonly isDeltaEncoded?: boolean;
}

export function required(type: ColumnType, doc: string): Column {
  return { type, doc, isRequired: true };
}

export function optional(type: ColumnType, doc: string): Column {
  return { type, doc, isRequired: false };
}

export function tableFolder(table: Table): string {
  return table.folder ?? `${table.name.split('_')[0]}/${table.name}/`;
}

export const SQL_TYPES: Readonly<Record<ColumnType, string>> = {
  string: 'VARCHAR',
  strings: 'VARCHAR[]',
  int: 'INTEGER',
  long: 'BIGINT',
  double: 'DOUBLE',
  money: 'DECIMAL(18,4)',
  factor: 'DECIMAL(18,8)',
  date: 'DATE',
  boolean: 'BOOLEAN',
  timestamp: 'TIMESTAMP',
};
