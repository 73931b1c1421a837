import { sizesToStarts } from './counting.js';
import { type Projection, TreeSearch } from './fp-growth.js';
import { ItemsetTrie, type Trie, TrieFull } from './itemset-trie.js';
import type { WorkQueue } from './threads/work-queue.js';

export interface BranchJob {
  readonly root: Projection;
  readonly minCount: number;
  readonly maxLength: number;
  /** The maximum number of itemsets, for all threads together. */
  readonly capacity: number;
  /** A counter in shared memory, starting at 0, of the itemsets that the threads have reported. */
  readonly total: Int32Array;
}

/**
 * Mines the branches that this thread claims. Each task is the rank of an item, and its branch is the itemsets in which
 * that item is the rarest.
 *
 * Every thread reports all of its itemsets before it returns. So some thread returns `undefined` if and only if the
 * itemsets exceed the capacity, whatever the timing.
 */
export function mineBranches(
  { root, minCount, maxLength, capacity, total }: BranchJob,
  queue: WorkQueue,
): Trie | undefined {
  const trie = new ItemsetTrie(capacity, total, maxLength);
  const search = new TreeSearch(root, minCount, trie);
  const nodesOf = (rank: number): number => root.tree.endNode[rank]! - root.tree.firstNode[rank]!;
  let nodes = 0;
  for (let rank = 0; rank < root.count; rank++) nodes += nodesOf(rank);
  try {
    for (let rank = queue.claim(), nodesDone = 0; rank < root.count; rank = queue.claim()) {
      search.addBranch(rank);
      trie.report();
      nodesDone += nodesOf(rank);
      // We assume that each remaining node costs as much as the average node so far.
      queue.reportRemaining((search.steps / Math.max(1, nodesDone)) * (nodes - nodesDone));
    }
  } catch (error) {
    if (error instanceof TrieFull) return undefined;
    throw error;
  }
  return { count: trie.count, rank: trie.rank, length: trie.length, baskets: trie.baskets };
}

/**
 * Merges the threads' branches into the order that a single thread would give. Returns `undefined` if they did not fit.
 */
export function joinBranches(parts: readonly (Trie | undefined)[]): Trie | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (parts.length === 1) return parts[0];
  const branches = parts.flatMap(branchesOf).sort((a, b) => a.part.rank[a.from]! - b.part.rank[b.from]!);
  const starts = Int32Array.from(branches, ({ from, to }) => to - from);
  const count = sizesToStarts(starts, starts.length);
  const joined = (column: 'rank' | 'length' | 'baskets'): Int32Array => {
    const values = new Int32Array(count);
    for (const [at, { part, from, to }] of branches.entries()) values.set(part[column].subarray(from, to), starts[at]);
    return values;
  };
  return { count, rank: joined('rank'), length: joined('length'), baskets: joined('baskets') };
}

/** Splits a thread's trie into its branches. Each branch starts with an itemset of one item. */
function branchesOf(part: Trie): { part: Trie; from: number; to: number }[] {
  const lengths = part.length.subarray(0, part.count);
  const branches = [];
  for (let from = 0; from < part.count; ) {
    const next = lengths.indexOf(1, from + 1);
    const to = next < 0 ? part.count : next;
    branches.push({ part, from, to });
    from = to;
  }
  return branches;
}
