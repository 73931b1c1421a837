import { ROW_SLICE, sizesToStarts } from './counting.js';
import type { Paths } from './fp-tree.js';
import type { Extensions } from './mask-search.js';
import type { Ranking } from './ranking.js';
import type { Baskets } from './types.js';

/** The lists have room for baskets with this many items in all, and for ranks that fit 16 bits. */
const MAX_LINES = 2 ** 22;
const MAX_RANKS = 2 ** 16;
/** Only baskets of two items or more get a row. */
const MAX_ROWS = MAX_LINES / 2;

/** Paths of this many items or more are not sorted among themselves. */
const LONG_PATH = 63;

/** Clearing this many adjacent counts costs about as much as finding one on a path and clearing it. */
const FILL_SPEED = 64;

/**
 * For each frequent item, the baskets that hold it. Sparse baskets share few prefixes, so their FP-tree costs more to
 * build than it saves, and the search reads each item's conditional pattern base from these lists instead.
 */
export interface OccurrenceLists {
  /** Replaces the contents. */
  load(baskets: Baskets, ranking: Ranking): void;
  /**
   * Selects an item, and returns the items of lower rank that are frequent with it. After `load`, items must be
   * selected in ascending rank. Every result is valid until the next item is selected.
   */
  select(rank: number, minCount: number): Selection;
  /** The selected item's pattern base, with a path for each basket. */
  paths(): Paths<Uint16Array>;
  /**
   * The paths that hold two or more of the selected item's extensions, as masks with a bit for each extension. Those
   * that are in all `support` baskets are left out.
   */
  masks(support: number): Int32Array;
}

export interface Selection extends Extensions {
  readonly pathCount: number;
  /** The number of items on the paths. */
  readonly itemsRead: number;
}

/** Whether the baskets fit the lists, and the average one holds less than `sparseShare` of the frequent items. */
export function suitsLists({ offsets }: Baskets, { count, baskets }: Extensions, sparseShare: number): boolean {
  const occurrences = baskets.reduce((sum, ofItem) => sum + ofItem, 0);
  const fits = offsets.at(-1)! - offsets[0]! <= MAX_LINES && count <= MAX_RANKS;
  return fits && occurrences < sparseShare * count * (offsets.length - 1);
}

let ofThisThread: OccurrenceLists | undefined;

/**
 * Each thread has one instance, of a fixed size. V8 then compiles the address and length of each array into the loops,
 * which makes them much faster than loops over an object's fields. A search never yields, so no two searches use
 * the instance at once. Pages that are never written take no memory.
 */
export function occurrenceLists(): OccurrenceLists {
  ofThisThread ??= createLists();
  return ofThisThread;
}

function createLists(): OccurrenceLists {
  /**
   * A row for each basket: the number of its ranks so far, and then those ranks. A rank is appended to its rows when the
   * search passes it. So rows are never sorted, and each holds just the path of the item that comes next.
   */
  const rows = new Uint16Array(MAX_LINES + MAX_ROWS);
  /** List `rank + 1` has the positions of an item's rows. List 0 takes all other items, which saves a branch. */
  const occurrences = new Int32Array(MAX_LINES);
  const listStart = new Int32Array(MAX_RANKS + 1);
  const listEnd = new Int32Array(MAX_RANKS + 1);
  let nextRank = 0;

  // The selected item's paths and extensions.
  const lengths = new Uint16Array(MAX_ROWS);
  const nextOfLength = new Int32Array(LONG_PATH + 1);
  const start = new Int32Array(MAX_ROWS);
  const end = new Int32Array(MAX_ROWS);
  /** The result of `masks`, or the weights of `paths`. */
  const output = new Int32Array(MAX_ROWS);
  const found = {
    count: 0,
    rank: new Int32Array(MAX_RANKS),
    baskets: new Int32Array(MAX_RANKS),
    pathCount: 0,
    itemsRead: 0,
  };
  /** For each rank, a count or a bit. All zeros between uses. */
  const byRank = new Int32Array(MAX_RANKS);

  function load({ offsets, items }: Baskets, { count, baskets, rankOfItem }: Ranking): void {
    listStart.set(baskets, 1);
    listStart[0] = baskets.reduce((others, ofItem) => others - ofItem, offsets.at(-1)! - offsets[0]!);
    sizesToStarts(listStart, count + 1);
    listEnd.set(listStart.subarray(0, count + 1));
    nextRank = 0;
    const basketCount = offsets.length - 1;
    for (let from = 0, size = 0; from < basketCount; from += ROW_SLICE) {
      size = addRows(offsets, items, rankOfItem, from, Math.min(from + ROW_SLICE, basketCount), size);
    }
  }

  /** Reserves empty rows from `firstRow` on, and lists each under its items. Returns the position after the last. */
  function addRows(
    offsets: Uint32Array,
    items: Int32Array,
    rankOfItem: Int32Array,
    from: number,
    to: number,
    firstRow: number,
  ): number {
    let size = firstRow | 0;
    for (let basket = from; basket < to; basket++) {
      const stop = offsets[basket + 1]! | 0;
      let at = offsets[basket]! | 0;
      if (stop - at < 2) continue;
      const row = size++;
      rows[row] = 0;
      for (; at < stop; at++) {
        const rank = rankOfItem[items[at]!]!;
        occurrences[listEnd[rank + 1]!++] = row;
        size += 1 + (rank >> 31);
      }
    }
    return size;
  }

  function select(rank: number, minCount: number): Selection {
    for (; nextRank < rank; nextRank++) append(nextRank);
    const first = listStart[rank + 1]!;
    found.pathCount = listEnd[rank + 1]! - first;
    readLengths(first, found.pathCount);
    append(nextRank++);
    found.itemsRead = countLengths(found.pathCount);
    sizesToStarts(nextOfLength, LONG_PATH + 1);
    sortPaths(first, found.pathCount);
    found.count = countPaths(found.pathCount, minCount | 0);
    if (found.count > 1) found.rank.subarray(0, found.count).sort();
    for (let at = 0; at < found.count; at++) found.baskets[at] = byRank[found.rank[at]!]!;
    if (found.itemsRead * FILL_SPEED < rank) clearPaths(found.pathCount);
    else byRank.fill(0, 0, rank);
    return found;
  }

  /** In a loop of their own, these scattered reads overlap. They also bring the rows into the CPU's cache. */
  function readLengths(first: number, pathCount: number): void {
    for (let path = 0; path < pathCount; path++) lengths[path] = rows[occurrences[first + path]!]!;
  }

  function append(rank: number): void {
    for (let at = listStart[rank + 1]!, stop = listEnd[rank + 1]!; at < stop; at++) {
      const row = occurrences[at]!;
      rows[row + 1 + rows[row]!++] = rank;
    }
  }

  /** Counts the paths of each length, and returns the sum of the lengths. */
  function countLengths(pathCount: number): number {
    let sum = 0;
    nextOfLength.fill(0);
    for (let path = 0; path < pathCount; path++) {
      sum += lengths[path]!;
      nextOfLength[Math.min(lengths[path]!, LONG_PATH)]!++;
    }
    return sum;
  }

  /** A loop over a short path is slow if the CPU cannot predict its end. With the paths in order of length, it can. */
  function sortPaths(first: number, pathCount: number): void {
    for (let path = 0; path < pathCount; path++) {
      const from = occurrences[first + path]! + 1;
      const length = lengths[path]!;
      const sorted = nextOfLength[Math.min(length, LONG_PATH)]!++;
      start[sorted] = from;
      end[sorted] = from + length;
    }
  }

  /** Lists a rank at the moment when it becomes frequent, which saves a scan of all ranks. Returns how many did. */
  function countPaths(pathCount: number, minCount: number): number {
    let count = 0;
    for (let path = 0; path < pathCount; path++) {
      for (let at = start[path]!, stop = end[path]!; at < stop; at++) {
        const rank = rows[at]!;
        if (++byRank[rank]! === minCount) found.rank[count++] = rank;
      }
    }
    return count;
  }

  function clearPaths(pathCount: number): void {
    for (let path = 0; path < pathCount; path++) {
      for (let at = start[path]!, stop = end[path]!; at < stop; at++) byRank[rows[at]!] = 0;
    }
  }

  function paths(): Paths<Uint16Array> {
    return { items: rows, start, end, weight: output.fill(1, 0, found.pathCount) };
  }

  function masks(support: number): Int32Array {
    const { count, rank, baskets, pathCount } = found;
    for (let bit = 0; bit < count; bit++) if (baskets[bit] !== support) byRank[rank[bit]!] = 1 << bit;
    const maskCount = maskPaths(pathCount);
    for (let bit = 0; bit < count; bit++) byRank[rank[bit]!] = 0;
    return output.subarray(0, maskCount);
  }

  function maskPaths(pathCount: number): number {
    let count = 0;
    for (let path = 0; path < pathCount; path++) {
      let mask = 0;
      for (let at = start[path]!, stop = end[path]!; at < stop; at++) mask |= byRank[rows[at]!]!;
      output[count] = mask;
      // This has no branch: `count` advances if a bit is left after the lowest is removed.
      count += (0 - (mask & (mask - 1))) >>> 31;
    }
    return count;
  }

  return { load, select, paths, masks };
}
