import type { MemoryColumn, SqlSession } from '../../lake/ports.js';
import type { Table } from '../../lake/table.js';
import type { Trial } from '../../ml/score.js';
import type { Past } from './past.js';

export interface Trained {
  readonly trial: Trial;
  /** The currency that was scored. */
  readonly currency?: string;
  /** A query for the rows that it adds to its table. */
  readonly rows: string;
}

/** Reads what it needs of the past, scores itself, and predicts. It throws `TooLittle` to be skipped. */
export interface Model {
  readonly name: string;
  readonly table: Table;
  train(past: Past): Promise<Trained>;
}

/** Makes a table of the session from records of numbers. Each column is a DOUBLE. */
export function loadRecords<Row extends object>(
  sql: SqlSession,
  name: string,
  rows: readonly Row[],
  fields: readonly (keyof Row & string)[],
): Promise<void> {
  const columns = fields.map((field): [string, MemoryColumn] => [
    field,
    Float64Array.from(rows, (row) => Number(row[field])),
  ]);
  return sql.createTable(name, rows.length, Object.fromEntries(columns));
}

/** An estimate needs no more than cents. */
export const estimated = (amount: string): string => `CAST(round(${amount}, 2) AS DECIMAL(18, 4))`;
