import { extended } from './buffers.js';

const REPORT_EVERY = 4096;

/** Thrown to stop a search once all threads together have found more itemsets than the capacity. */
export class TrieFull extends Error {}

/**
 * Frequent itemsets as a prefix tree, listed in preorder. An entry's itemset is its parent's plus one item, and its
 * parent is the latest entry that is one item shorter. Items are given by rank. Ranks decrease along a path, and
 * increase among siblings.
 *
 * That is the order of counting in binary, with a bit for each rank, so every itemset comes after all of its subsets.
 * An itemset of n items therefore cannot come before entry 2^n - 2, which limits the depth of a search to log2 of the
 * capacity.
 */
export interface Trie {
  readonly count: number;
  readonly rank: Int32Array;
  readonly length: Int32Array;
  readonly baskets: Int32Array;
}

/** The branches of a `Trie` that one thread has mined. */
export class ItemsetTrie implements Trie {
  count = 0;
  rank: Int32Array = new Int32Array(0);
  length: Int32Array = new Int32Array(0);
  baskets: Int32Array = new Int32Array(0);
  /** The count at which to report again, and to enlarge the arrays if they are full. */
  private nextCheck = 0;
  private reported = 0;

  constructor(
    private readonly capacity: number,
    private readonly total: Int32Array,
    readonly maxLength: number,
  ) {}

  add(rank: number, length: number, baskets: number): void {
    if (this.count === this.nextCheck) this.grow();
    const entry = this.count++;
    this.rank[entry] = rank;
    this.length[entry] = length;
    this.baskets[entry] = baskets;
  }

  /**
   * Adds a perfect extension with its whole subtree. A perfect extension is an item that is in every basket of its
   * parent. Adding it changes no count, so its subtree is a copy of the subtrees of its earlier siblings, which start
   * at `firstSibling`.
   */
  addPerfect(rank: number, length: number, baskets: number, firstSibling: number): void {
    const end = this.count;
    this.add(rank, length, baskets);
    if (length === this.maxLength) return;
    for (let entry = firstSibling; entry < end; entry++) {
      const shorter = this.length[entry]!;
      if (shorter < this.maxLength) this.add(this.rank[entry]!, shorter + 1, this.baskets[entry]!);
    }
  }

  /** Adds the new entries to the counter that all threads share, and throws `TrieFull` if that exceeds the capacity. */
  report(): void {
    const added = this.count - this.reported;
    this.reported = this.count;
    if (Atomics.add(this.total, 0, added) + added > this.capacity) throw new TrieFull();
  }

  private grow(): void {
    this.report();
    this.nextCheck += REPORT_EVERY;
    if (this.nextCheck <= this.rank.length) return;
    const size = Math.min(this.capacity + REPORT_EVERY, Math.max(this.nextCheck, this.count * 4));
    this.rank = extended(this.rank, size);
    this.length = extended(this.length, size);
    this.baskets = extended(this.baskets, size);
  }
}
