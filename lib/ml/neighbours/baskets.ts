import { countOf, type Lines } from '../lines.js';
import { allRows, groupBy, indexes, rowsOf } from '../stats.js';

export interface Basket {
  readonly order: number;
  readonly at: number;
  /** Distinct, ascending. */
  readonly products: Int32Array;
}

export function basketsOf({ order, at, product }: Lines): Basket[] {
  const orders = countOf(order);
  const groups = groupBy(allRows(order.length), orders, (row) => order[row]!);
  return indexes(orders).map((key) => {
    const rows = rowsOf(groups, key);
    const sorted = rows.map((row) => product[row]!).sort();
    return { order: key, at: at[rows[0]!]!, products: sorted.filter((item, place) => item !== sorted[place - 1]) };
  });
}
