import { groupBy, rowsOf } from '../../ml/stats.js';
import type { Column } from '../data.js';

/** Row numbers of a fact. */
export type Rows = Int32Array;

const NO_ROWS: Rows = new Int32Array();

/** Puts each row in one of `size` groups. */
export interface Grouping {
  readonly size: number;
  keyOf(row: number): number;
}

/** What a group of rows comes to. The counts are missing for a fact that has no orders. */
export interface GroupTotals {
  readonly isEmpty: boolean;
  readonly sales: number;
  readonly orders: number | undefined;
  readonly customers: number | undefined;
}

export const byColumn = (column: Column, names: readonly string[]): Grouping => ({
  size: names.length,
  keyOf: (row) => column[row]!,
});

/** The rows whose value in a column is from `low` to `high`, both included. */
export function where(rows: Rows, column: Column, low: number, high = low): Rows {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const value = column[rows[at]!]!;
    if (value >= low && value <= high) kept[count++] = rows[at]!;
  }
  return kept.subarray(0, count);
}

export function sum(rows: Rows, values: Column): number {
  let total = 0;
  for (let at = 0; at < rows.length; at++) total += values[rows[at]!]!;
  return total;
}

export function sumBy(rows: Rows, { size, keyOf }: Grouping, values: Column): Float64Array {
  const totals = new Float64Array(size);
  for (let at = 0; at < rows.length; at++) totals[keyOf(rows[at]!)]! += values[rows[at]!]!;
  return totals;
}

/** The rows of each group. */
export function split(rows: Rows, { size, keyOf }: Grouping): Rows[] {
  const groups = groupBy(rows, size, keyOf);
  return Array.from({ length: size }, (_, key) =>
    groups.starts[key] === groups.starts[key + 1] ? NO_ROWS : rowsOf(groups, key),
  );
}

/** The rows of each value of a column in which equal values are adjacent. It is much faster than `split`. */
export function runsOf(rows: Rows, column: Column): Rows[] {
  const runs: Rows[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const value = column[rows[start]!];
    while (end < rows.length && column[rows[end]!] === value) end++;
    runs.push(rows.subarray(start, end));
  }
  return runs;
}

/** Counts the distinct ids in each group of rows, ignoring 0 (null). No id may be greater than the column's length. */
export function distinctIn(groups: readonly Rows[], ids: Column): number[] {
  // For each id, the last group in which it was seen, counted from 1.
  const seenIn = new Int32Array(ids.length + 1);
  return groups.map((rows, group) => {
    let count = 0;
    seenIn[0] = group + 1; // Marks null as seen, so that it is never counted.
    for (let at = 0; at < rows.length; at++) {
      const id = ids[rows[at]!]!;
      if (seenIn[id] !== group + 1) count++;
      seenIn[id] = group + 1;
    }
    return count;
  });
}

export const distinct = (rows: Rows, ids: Column): number => distinctIn([rows], ids)[0]!;

export function total(values: ArrayLike<number>): number {
  let result = 0;
  for (let at = 0; at < values.length; at++) result += values[at]!;
  return result;
}

/** Whether every sum of these integers is exact as a double. */
export function sumsExactly(values: Column): boolean {
  let absoluteSum = 0;
  for (let row = 0; row < values.length; row++) absoluteSum += Math.abs(values[row]!);
  return absoluteSum <= Number.MAX_SAFE_INTEGER;
}

/** Compares by code point, as the lake sorts its keys, whatever the reader's language. */
export function compareKeys(a: string, b: string): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const difference = a.codePointAt(at)! - b.codePointAt(at)!;
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** Divides money by a count, to the ten-thousandth, rounding half away from zero. */
export function moneyPer(amount: number, count: number): number | undefined {
  if (count === 0) return undefined;
  return Math.sign(amount) * Number((2n * BigInt(Math.abs(amount)) + BigInt(count)) / (2n * BigInt(count)));
}
