import type { Paths } from './fp-tree.js';

/** A block is full at either limit. They are small enough that building the block's tree stays in the CPU's cache. */
const MAX_ROWS = 60_000;
const MAX_ITEMS = 2_000_000;

/** The maximum number of baskets for one call of `add`. */
export const BATCH = 2048;

/**
 * A set of distinct baskets, each a row that is weighted by how often it was added. Rows point into `items`, which is
 * not copied.
 */
export class BasketBlock implements Paths {
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly weight: Int32Array;
  rows = 0;
  private itemTotal = 0;
  private readonly hashes: Int32Array;
  /** A hash table with open addressing, at most half full. A slot holds a row number plus 1, or 0 if it is free. */
  private readonly slots: Int32Array;
  /** For each item, the number of the last comparison that saw it. This saves clearing a set for each comparison. */
  private readonly marks: Int32Array;
  private comparisons = 0;

  constructor(
    readonly items: Int32Array,
    private readonly offsets: Int32Array,
    itemCount: number,
  ) {
    const capacity = Math.min(offsets.length, MAX_ROWS + BATCH);
    this.start = new Int32Array(capacity);
    this.end = new Int32Array(capacity);
    this.weight = new Int32Array(capacity);
    this.hashes = new Int32Array(capacity);
    this.slots = new Int32Array(2 << (32 - Math.clz32(capacity)));
    this.marks = new Int32Array(itemCount);
  }

  get isFull(): boolean {
    return this.rows >= MAX_ROWS || this.itemTotal >= MAX_ITEMS;
  }

  clear(): void {
    this.rows = 0;
    this.itemTotal = 0;
    this.slots.fill(0);
  }

  /** Adds the baskets from `from` up to `to`. It skips those with fewer than two items, which hold no pair. */
  add(from: number, to: number): void {
    const { offsets } = this;
    for (let basket = from; basket < to; basket++) {
      if (offsets[basket + 1]! - offsets[basket]! > 1) this.addRow(offsets[basket]!, offsets[basket + 1]!);
    }
  }

  private addRow(from: number, to: number): void {
    const { slots, hashes } = this;
    const hash = hashOfSet(this.items, from, to);
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const row = slots[slot]! - 1;
      if (hashes[row] === hash && this.equals(row, from, to)) {
        this.weight[row]!++;
        return;
      }
    }
    const row = this.rows++;
    slots[slot] = row + 1;
    hashes[row] = hash;
    this.start[row] = from;
    this.end[row] = to;
    this.weight[row] = 1;
    this.itemTotal += to - from;
  }

  /** Whether a row holds the same set of items as the basket from `from` up to `to`. */
  private equals(row: number, from: number, to: number): boolean {
    const { items, marks } = this;
    const stop = this.end[row]!;
    let known = this.start[row]!;
    if (stop - known !== to - from) return false;
    // Equal baskets usually list their items in the same order, so only what follows the common prefix is compared as a
    // set.
    let at = from;
    for (; at < to && items[at] === items[known]; at++) known++;
    const mark = ++this.comparisons;
    for (; at < to; at++) marks[items[at]!] = mark;
    for (; known < stop; known++) if (marks[items[known]!] !== mark) return false;
    return true;
  }
}

/** A hash that does not depend on the order of the items. */
function hashOfSet(items: Int32Array, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) {
    const spread = Math.imul(items[at]! + 1, 0x9e3779b1);
    sum = (sum + Math.imul(spread ^ (spread >>> 15), 0x2c1b3c6d)) | 0;
  }
  return sum ^ (sum >>> 16);
}
