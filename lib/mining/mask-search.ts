import { extended } from './buffers.js';
import type { Paths } from './fp-tree.js';
import type { ItemsetTrie } from './itemset-trie.js';

/** The maximum number of items for which a bit mask is a positive 32-bit integer. */
export const MASK_ITEMS = 31;

/**
 * The items that can extend a prefix, in ascending rank, each with the number of baskets that it shares with the
 * prefix.
 */
export interface Extensions {
  readonly count: number;
  readonly rank: Int32Array;
  readonly baskets: Int32Array;
}

/**
 * FP-Growth for when few items are left. A path is an integer with a bit for each item, a conditional tree is a list of
 * weighted masks, and a projection is an AND. The lists of all depths share one stack.
 *
 * Bit tricks used here: `x & -x` is the lowest set bit of `x`, and `x & (x - 1)` is `x` without that bit.
 */
export class MaskSearch {
  rowsRead = 0;
  private masks: Int32Array = new Int32Array(0);
  private weights: Int32Array = new Int32Array(0);
  private rank: Int32Array = new Int32Array(0);
  /** The number of baskets of each extension, at the index `itemset length * 32 + bit`. */
  private readonly counts = new Int32Array(64 * 32);
  /**
   * A hash table from a mask to the row where it was last put. The hash is the XOR of its two halves, so there are no
   * collisions once 16 items or fewer are left. Entries are checked before use and never cleared, since a missed merge
   * only costs time.
   */
  private readonly lastRow = new Int32Array(1 << 16);

  constructor(
    private readonly trie: ItemsetTrie,
    private readonly minCount: number,
  ) {}

  /**
   * Adds all frequent extensions of a prefix.
   *
   * @param rows How many rows were loaded from the prefix's conditional pattern base.
   * @param length The number of items in the prefix, plus 1.
   * @param support The number of baskets that hold the prefix.
   */
  run(rows: number, extensions: Extensions, length: number, support: number): void {
    this.rank = extensions.rank;
    let open = 0;
    let perfect = 0;
    for (let bit = 0; bit < extensions.count; bit++) {
      this.counts[length * 32 + bit] = extensions.baskets[bit]!;
      if (extensions.baskets[bit] === support) perfect |= 1 << bit;
      else open |= 1 << bit;
    }
    this.extend(0, rows, open, perfect, length, support);
  }

  /** Puts masks of one basket each at the bottom of the stack. Returns the top. */
  loadMasks(masks: Int32Array): number {
    this.reserve(masks.length);
    let top = 0;
    for (let row = 0; row < masks.length; row++) top = this.put(masks[row]!, 1, 0, top);
    return top;
  }

  /**
   * Turns the paths into masks at the bottom of the stack, leaving out those with fewer than two items. Returns the
   * top.
   *
   * @param codes Each item's bit, or -1 if it need not be counted.
   */
  loadPaths({ items, start, end, weight }: Paths, from: number, to: number, codes: Int32Array): number {
    this.reserve(to - from);
    let top = 0;
    for (let row = from; row < to; row++) {
      let mask = 0;
      // A code of -1 sets the sign bit, which is cleared afterwards. That saves a branch.
      for (let at = start[row]!, stop = end[row]!; at < stop; at++) mask |= 1 << codes[items[at]!]!;
      mask &= 0x7fffffff;
      if (mask & (mask - 1)) top = this.put(mask, weight[row]!, 0, top);
    }
    return top;
  }

  /**
   * Adds each extension of the current prefix, and recurses into it. The prefix's rows are `from` up to `to`.
   *
   * @param open The frequent items that are in some of the prefix's baskets.
   * @param perfect The items that are in all of them.
   */
  private extend(from: number, to: number, open: number, perfect: number, length: number, support: number): void {
    const { trie, counts, rank } = this;
    const firstSibling = trie.count;
    for (let remaining = open | perfect; remaining !== 0; remaining &= remaining - 1) {
      const flag = remaining & -remaining;
      const bit = 31 - Math.clz32(flag);
      if (perfect & flag) {
        trie.addPerfect(rank[bit]!, length, support, firstSibling);
        continue;
      }
      const baskets = counts[length * 32 + bit]!;
      trie.add(rank[bit]!, length, baskets);
      if (length === trie.maxLength) continue;

      const candidates = open & (flag - 1);
      let nextOpen = 0;
      let nextPerfect = perfect & (flag - 1);
      let top = to;
      if (candidates !== 0) {
        const next = (length + 1) * 32;
        top = this.project(from, to, flag, candidates);
        this.count(to, top, candidates, next);
        for (let rest = candidates; rest !== 0; rest &= rest - 1) {
          const other = rest & -rest;
          const shared = counts[next + 31 - Math.clz32(other)]!;
          if (shared === baskets) nextPerfect |= other;
          else if (shared >= this.minCount) nextOpen |= other;
        }
      }
      if (nextOpen | nextPerfect) this.extend(to, top, nextOpen, nextPerfect, length + 1, baskets);
    }
  }

  /**
   * Pushes the rows that hold `flag` onto the stack at `to`, keeping only the bits in `candidates`. Returns the new
   * top.
   */
  private project(from: number, to: number, flag: number, candidates: number): number {
    this.reserve(to + (to - from));
    this.rowsRead += to - from;
    const { masks, weights } = this;
    let top = to;
    for (let row = from; row < to; row++) {
      const mask = masks[row]!;
      if (mask & flag && mask & candidates) top = this.put(mask & candidates, weights[row]!, to, top);
    }
    return top;
  }

  /** Sums the weights of the rows that hold each candidate, into `counts` from `offset` on. */
  private count(from: number, to: number, candidates: number, offset: number): void {
    const { masks, weights, counts } = this;
    const last = offset + 31;
    for (let rest = candidates; rest !== 0; rest &= rest - 1) counts[last - Math.clz32(rest & -rest)] = 0;
    for (let row = from; row < to; row++) {
      const weight = weights[row]!;
      for (let rest = masks[row]!; rest !== 0; rest &= rest - 1) counts[last - Math.clz32(rest & -rest)]! += weight;
    }
  }

  /**
   * Adds a mask to the list from `bottom` up to `top`, or merges it with an equal one if that is found. Returns the new
   * top.
   */
  private put(mask: number, weight: number, bottom: number, top: number): number {
    const slot = (mask ^ (mask >>> 16)) & 0xffff;
    const row = this.lastRow[slot]!;
    if (row >= bottom && row < top && this.masks[row] === mask) {
      this.weights[row]! += weight;
      return top;
    }
    this.lastRow[slot] = top;
    this.masks[top] = mask;
    this.weights[top] = weight;
    return top + 1;
  }

  private reserve(rows: number): void {
    if (rows <= this.masks.length) return;
    this.masks = extended(this.masks, rows);
    this.weights = extended(this.weights, rows);
  }
}
