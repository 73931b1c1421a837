import { ROW_SLICE, SLICE } from './counting.js';
import type { Trie } from './itemset-trie.js';
import type { Itemsets } from './types.js';

/** No itemset within the largest budget has this many items. */
const LENGTH_LIMIT = 32;

/**
 * Lists the items of each entry of the trie. They are its parent's items, with its own item inserted in sorted order.
 */
export function listItemsets(trie: Trie, itemOfRank: Int32Array): Itemsets {
  const { count, length } = trie;
  const offsets = new Uint32Array(count + 1);
  for (let from = 0; from < count; from += SLICE) addOffsets(length, from, Math.min(from + SLICE, count), offsets);
  const itemsets = { count, offsets, items: new Int32Array(offsets[count]!), baskets: trie.baskets.slice(0, count) };
  const latestStart = new Int32Array(LENGTH_LIMIT);
  for (let from = 0; from < count; from += ROW_SLICE) {
    addItems(trie, itemOfRank, from, Math.min(from + ROW_SLICE, count), latestStart, itemsets);
  }
  return itemsets;
}

function addOffsets(lengths: Int32Array, from: number, to: number, offsets: Uint32Array): void {
  for (let entry = from, end = offsets[from]!; entry < to; entry++) {
    end += lengths[entry]!;
    offsets[entry + 1] = end;
  }
}

/** @param latestStart For each length, where the latest itemset of that length starts in `items`. */
function addItems(
  { rank, length }: Trie,
  itemOfRank: Int32Array,
  from: number,
  to: number,
  latestStart: Int32Array,
  { offsets, items }: Itemsets,
): void {
  for (let entry = from, start = offsets[from]! | 0; entry < to; entry++) {
    const size = length[entry]!;
    const item = itemOfRank[rank[entry]!]!;
    const parentStart = latestStart[size - 1]!;
    latestStart[size] = start;
    let place = (start + size - 1) | 0;
    // The CPU cannot predict where the item belongs, so this has no branch: each greater item moves one place up.
    for (let at = 0; at < size - 1; at++) {
      const other = items[(parentStart + at) | 0]!;
      const isGreater = (item - other) >>> 31;
      items[(start + at + isGreater) | 0] = other;
      place = (place - isGreater) | 0;
    }
    items[place] = item;
    start = (start + size) | 0;
  }
}

export function itemsOf({ offsets, items }: Itemsets, itemset: number): Int32Array {
  return items.subarray(offsets[itemset], offsets[itemset + 1]);
}

/**
 * For each position in `itemsets.items`, the index of the itemset that is left when that item is removed. It is -1 if
 * nothing is left.
 */
export function linkSubsets(trie: Trie, itemOfRank: Int32Array, { offsets, items }: Itemsets): Int32Array {
  const parents = parentsOf(trie);
  const children = new ChildIndex(trie, parents);
  const subsets = new Int32Array(items.length);
  for (let entry = 0; entry < trie.count; entry++) {
    const parent = parents[entry]!;
    const rank = trie.rank[entry]!;
    const item = itemOfRank[rank]!;
    let inParent = parent < 0 ? 0 : offsets[parent]!;
    for (let at = offsets[entry]!, stop = offsets[entry + 1]!; at < stop; at++) {
      // Removing the entry's own item gives its parent. Removing another gives a child of the parent's matching subset.
      subsets[at] = items[at] === item ? parent : children.find(subsets[inParent++]!, rank);
    }
  }
  return subsets;
}

function parentsOf({ count, length }: Trie): Int32Array {
  const parents = new Int32Array(count);
  const latest = new Int32Array(LENGTH_LIMIT).fill(-1);
  for (let entry = 0; entry < count; entry++) {
    parents[entry] = latest[length[entry]! - 1]!;
    latest[length[entry]!] = entry;
  }
  return parents;
}

/**
 * Finds an entry's child by its rank. The children of one entry are adjacent, in ascending rank. The root is entry -1.
 */
class ChildIndex {
  private readonly first: Int32Array;
  private readonly rank: Int32Array;
  private readonly entry: Int32Array;

  constructor({ count, rank }: Trie, parents: Int32Array) {
    this.first = new Int32Array(count + 2);
    this.rank = new Int32Array(count);
    this.entry = new Int32Array(count);
    const { first } = this;
    for (let entry = 0; entry < count; entry++) first[parents[entry]! + 1]!++;
    for (let slot = 1; slot < first.length; slot++) first[slot]! += first[slot - 1]!;
    for (let entry = count - 1; entry >= 0; entry--) {
      const at = --first[parents[entry]! + 1]!;
      this.rank[at] = rank[entry]!;
      this.entry[at] = entry;
    }
  }

  /** A binary search. The child must exist, and does, since every subset of a frequent itemset is frequent. */
  find(parent: number, rank: number): number {
    let low = this.first[parent + 1]!;
    let high = this.first[parent + 2]! - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.rank[middle]! < rank) low = middle + 1;
      else high = middle;
    }
    return this.entry[low]!;
  }
}
