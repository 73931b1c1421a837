export const sum = (values: Iterable<number>): number => {
  let total = 0;
  for (const value of values) total += value;
  return total;
};

export const mean = (values: ArrayLike<number> & Iterable<number>): number => sum(values) / values.length;

export function indexes(count: number): number[] {
  const all: number[] = [];
  for (let index = 0; index < count; index++) all.push(index);
  return all;
}

/** For each share, the least value that so much of them are at or below. */
export function quantiles(values: ArrayLike<number>, shares: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return shares.map((share) => sorted[Math.max(Math.ceil(share * sorted.length - 1e-9) - 1, 0)] ?? Number.NaN);
}

export const median = (values: ArrayLike<number>): number => quantiles(values, [0.5])[0]!;

/** At most `most` of the items, evenly spaced. */
export function thinned<Item>(items: readonly Item[], most: number): Item[] {
  if (items.length <= most) return [...items];
  return Array.from({ length: most }, (_, index) => items[Math.floor((index * items.length) / most)]!);
}

/** The item with the least cost. The first wins a tie. */
export function cheapest<Item>(items: readonly Item[], costOf: (item: Item) => number): Item {
  const costs = items.map(costOf);
  return items[costs.reduce((best, cost, index) => (cost < costs[best]! ? index : best), 0)]!;
}

/** Puts each column of a table on a mean of 0 and a deviation of 1. */
export function standardizer(rows: readonly (readonly number[])[]): (row: readonly number[]) => number[] {
  const scales = (rows[0] ?? []).map((_, column) => {
    const centre = mean(rows.map((row) => row[column]!));
    const spread = Math.sqrt(mean(rows.map((row) => (row[column]! - centre) ** 2)));
    return { centre, spread: spread > 1e-9 ? spread : Number.POSITIVE_INFINITY };
  });
  return (row) => scales.map(({ centre, spread }, column) => (row[column]! - centre) / spread);
}

/** Rows in groups by a small key, each group in the rows' own order. */
export interface Groups {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

export function groupBy(rows: Int32Array, size: number, keyOf: (row: number) => number): Groups {
  const keys = rows.map(keyOf);
  const starts = new Int32Array(size + 1);
  for (let at = 0; at < keys.length; at++) starts[keys[at]! + 1]!++;
  for (let key = 0; key < size; key++) starts[key + 1]! += starts[key]!;
  const [sorted, next] = [new Int32Array(rows.length), starts.slice()];
  for (let at = 0; at < keys.length; at++) sorted[next[keys[at]!]!++] = rows[at]!;
  return { starts, rows: sorted };
}

export const rowsOf = ({ starts, rows }: Groups, key: number): Int32Array =>
  rows.subarray(starts[key], starts[key + 1]);

export const allRows = (count: number): Int32Array => new Int32Array(count).map((_, row) => row);

/** How many of the ascending values are below a bound. */
export function countBelow(values: ArrayLike<number>, bound: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle]! < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
