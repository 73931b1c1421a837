import { countOf, type Lines } from '../lines.js';
import { allRows, type Groups, groupBy, indexes, quantiles, rowsOf } from '../stats.js';

/** How fast another line loses its say in a price as it differs. 0 ignores an input. */
export interface Tuning {
  /** For each unit of the logarithm of the quantity. */
  readonly quantity: number;
  /** For being another customer's. */
  readonly customer: number;
  /** For being a guest's where the line is not, or the other way round. */
  readonly guest: number;
  readonly country: number;
  /** For each unit of the logarithm of the days between. */
  readonly time: number;
}

/** From each list, on each side in time. */
const NEAREST = 16;

/** One way of finding a line's likes: the known lines of each kind of its product, by time. */
interface List extends Groups {
  readonly kinds: Int32Array;
}

/**
 * Prices a line at the weighted median of other orders' lines of its product: the nearest in time of any, of those with
 * a similar quantity, and of its customer's. Its own price never comes into it.
 */
export class SimilarLines {
  private readonly price: Float64Array;
  private readonly logQuantity: Float64Array;
  private readonly lists: readonly (List & { readonly by?: keyof Tuning })[];
  /** By offer: the least, the median and the greatest price. */
  private readonly ranges: readonly (readonly number[])[];
  private readonly prices = new Float64Array(8 * NEAREST);
  private readonly weights = new Float64Array(8 * NEAREST);

  /** @param known How many of the lines, from the first, may be learnt from. */
  constructor(
    private readonly lines: Lines,
    private readonly known: number,
  ) {
    const { offer, quantity, revenue, customer } = lines;
    this.price = revenue.map((amount, row) => amount / quantity[row]!);
    this.logQuantity = quantity.map(Math.log);
    const [offers, all] = [countOf(offer), allRows(offer.length)];
    const listBy = (kindOf: (row: number) => number): List => {
      const kinds = all.map((row) => kindOf(row) + 1);
      const byKind = groupBy(all.subarray(0, known), countOf(kinds), (row) => kinds[row]!);
      return { ...groupBy(byKind.rows, offers, (row) => offer[row]!), kinds };
    };
    this.lists = [
      listBy(() => 0),
      { ...listBy((row) => Math.round(Math.log2(quantity[row]!))), by: 'quantity' },
      { ...listBy((row) => customer[row]!), by: 'customer' },
    ];
    this.ranges = indexes(offers).map((key) =>
      quantiles(
        Array.from(rowsOf(this.lists[0]!, key), (row) => this.price[row]!),
        [0, 0.5, 1],
      ),
    );
  }

  /** NaN for a product that was not sold before. */
  usualPrice(row: number): number {
    return this.ranges[this.lines.offer[row]!]![1]!;
  }

  /** The furthest that any expected price could be from the line's own. */
  widestGap(row: number): number {
    const range = this.ranges[this.lines.offer[row]!]!;
    return Math.max(this.price[row]! - range[0]!, range[2]! - this.price[row]!);
  }

  /** The known lines by product, in which order they are priced much faster: each reads what the last one did. */
  get byProduct(): Int32Array {
    return this.lists[0]!.rows;
  }

  /** NaN where no other order has the product. */
  expectedPrice(row: number, tuning: Tuning): number {
    const { offer, order } = this.lines;
    let count = 0;
    for (const { starts, rows, kinds, by } of this.lists) {
      if (by && tuning[by] === 0) continue;
      const [start, end, kind] = [starts[offer[row]!]!, starts[offer[row]! + 1]!, kinds[row]!];
      let [low, high] = [start, end];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if ((kinds[rows[middle]!]! - kind || rows[middle]! - row) < 0) low = middle + 1;
        else high = middle;
      }
      const before = row < this.known ? NEAREST : 2 * NEAREST;
      for (let at = Math.max(low - before, start); at < Math.min(low + NEAREST, end); at++) {
        const other = rows[at]!;
        if (kinds[other] === kind && order[other] !== order[row])
          count = this.add(count, other, this.weightOf(row, other, tuning));
      }
    }
    let half = 0;
    for (let at = 0; at < count; at++) half += this.weights[at]! / 2;
    for (let at = 0; at < count; at++) {
      half -= this.weights[at]!;
      if (half <= 0) return this.prices[at]!;
    }
    return Number.NaN;
  }

  private weightOf(row: number, other: number, tuning: Tuning): number {
    const { customer, country, at } = this.lines;
    let distance = tuning.quantity * Math.abs(this.logQuantity[row]! - this.logQuantity[other]!);
    distance += tuning.time * Math.log(7 + Math.abs(at[row]! - at[other]!));
    if (customer[row] !== customer[other]) distance += tuning.customer;
    if (customer[row]! < 0 !== customer[other]! < 0) distance += tuning.guest;
    if (country[row] !== country[other]) distance += tuning.country;
    return Math.exp(-distance);
  }

  /** Adds to the weight of a price, in a short list that is kept in order. Returns its length. */
  private add(count: number, row: number, weight: number): number {
    const { prices, weights } = this;
    const price = this.price[row]!;
    let at = 0;
    while (at < count && prices[at]! < price) at++;
    if (at < count && prices[at] === price) {
      weights[at]! += weight;
      return count;
    }
    prices.copyWithin(at + 1, at, count);
    weights.copyWithin(at + 1, at, count);
    prices[at] = price;
    weights[at] = weight;
    return count + 1;
  }
}
