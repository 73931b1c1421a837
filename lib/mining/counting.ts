/**
 * Long loops are run in slices of this many items, each in a call of its own. V8 optimizes a function that is called
 * repeatedly better than a loop that is already running.
 */
export const SLICE = 4096;
/** The same, for loops over rows of several items. */
export const ROW_SLICE = 256;

/**
 * Adds `weight` to the count of each id from `from` up to `to`. It is unrolled, since reading four ids at once is
 * faster.
 */
export function addCounts(ids: Int32Array, from: number, to: number, weight: number, counts: Int32Array): void {
  let at = from;
  // The first one to four ids are done singly. This loop comes first and always runs, because V8 discards optimized
  // code when it reaches a loop that has never run.
  for (const stop = Math.min(to, from + ((to - from - 1) & 3) + 1); at < stop; at++) counts[ids[at]!]! += weight;
  for (; at < to; at += 4) {
    const first = ids[at]!;
    const second = ids[at + 1]!;
    const third = ids[at + 2]!;
    const fourth = ids[at + 3]!;
    counts[first]! += weight;
    counts[second]! += weight;
    counts[third]! += weight;
    counts[fourth]! += weight;
  }
}

/**
 * An exclusive prefix sum, in place: turns the sizes of `count` adjacent ranges into their starts. Returns the total.
 */
export function sizesToStarts(sizes: Int32Array, count: number): number {
  let total = 0;
  for (let at = 0; at < count; at++) {
    const size = sizes[at]!;
    sizes[at] = total;
    total += size;
  }
  return total;
}
