import type { Month } from '../months.js';
import type { ColumnType, Table } from '../table.js';
import { fieldId } from './schema.js';

/**
 * A Parquet file as a manifest lists it. This is plain JSON, so that one stage can write a file and another commit it.
 */
export interface DataFile {
  readonly key: string;
  readonly rows: number;
  readonly bytes: number;
  /** The file's partition. It is null for undated rows, and in a table with no partitions. */
  readonly month: Month;
  /**
   * Each column's null count, lower bound and upper bound, by field id. Bounds are in Iceberg's single-value encoding,
   * as base64.
   */
  readonly nulls: Readonly<Record<number, number>>;
  readonly lower: Readonly<Record<number, string>>;
  readonly upper: Readonly<Record<number, string>>;
}

/** Longer string bounds would make every manifest larger, and would seldom let a reader skip a file. */
const MAX_BOUND_LENGTH = 64;

/**
 * Encodes a bound that DuckDB printed. Returns `undefined` if we keep no bound, which Iceberg allows for any column.
 */
export function encodeBound(type: ColumnType, text: string): Buffer | undefined {
  switch (type) {
    case 'string':
      return text.length > MAX_BOUND_LENGTH ? undefined : Buffer.from(text);
    case 'int':
      return littleEndian(BigInt(text)).subarray(0, 4);
    case 'long':
      return littleEndian(BigInt(text));
    case 'money':
      return shortestBigEndian(BigInt(text.replace('.', '')));
    case 'timestamp': {
      const [seconds = '', fraction = ''] = text.split('.');
      const millis = Date.parse(`${seconds.replace(' ', 'T')}Z`);
      return littleEndian(BigInt(millis) * 1000n + BigInt(fraction.padEnd(6, '0')));
    }
    default:
      return undefined;
  }
}

function littleEndian(value: bigint): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64LE(value);
  return bytes;
}

function shortestBigEndian(value: bigint): Buffer {
  let length = 1;
  while (BigInt.asIntN(length * 8, value) !== value) length++;
  return littleEndian(value).subarray(0, length).reverse();
}

/**
 * Returns a test for pruning files. The test is false only if the file's bounds prove that the column has no value from
 * `low` to `high`.
 */
export function mayHold<Value extends string | number>(
  table: Table,
  column: string,
): (file: DataFile, low: Value, high?: Value) => boolean {
  const id = fieldId(table, column);
  const compare = (bound: string, value: Value): number => {
    const bytes = Buffer.from(bound, 'base64');
    return typeof value === 'string'
      ? bytes.compare(Buffer.from(value))
      : Number(bytes.readBigInt64LE()) - Number(value);
  };
  return (file, low, high = low) => {
    const lower = file.lower[id];
    const upper = file.upper[id];
    return (lower === undefined || compare(lower, high) <= 0) && (upper === undefined || compare(upper, low) >= 0);
  };
}
