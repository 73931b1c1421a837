import { sizesToStarts } from './counting.js';
import { TreeSearch } from './fp-growth.js';
import type { Nodes } from './fp-tree.js';
import { ItemsetTrie, type Trie, TrieFull } from './itemset-trie.js';
import { occurrenceLists } from './occurrence-lists.js';
import type { Ranking } from './ranking.js';
import type { WorkQueue } from './threads/work-queue.js';
import type { Baskets } from './types.js';

export interface BranchJob {
  readonly ranking: Ranking;
  /** The tree of all baskets, or else the baskets themselves, of which each thread makes its own occurrence lists. */
  readonly source: Nodes | Baskets;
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
  { ranking, source, minCount, maxLength, capacity, total }: BranchJob,
  queue: WorkQueue,
): Trie | undefined {
  const trie = new ItemsetTrie(capacity, total, maxLength);
  const search = new TreeSearch(ranking.count, minCount, trie);
  const { nodesOfRank, addBranch } =
    'offsets' in source ? listBranches(search, ranking, source) : treeBranches(search, ranking, source);
  const nodes = nodesOfRank.reduce((sum, ofRank) => sum + ofRank, 0);
  try {
    for (let rank = queue.claim(), nodesDone = 0; rank < ranking.count; rank = queue.claim()) {
      addBranch(rank);
      trie.report();
      nodesDone += nodesOfRank[rank]!;
      // We assume that each remaining node costs as much as the average node so far.
      queue.reportRemaining((search.steps / Math.max(1, nodesDone)) * (nodes - nodesDone));
    }
  } catch (error) {
    if (error instanceof TrieFull) return undefined;
    throw error;
  }
  return { count: trie.count, rank: trie.rank, length: trie.length, baskets: trie.baskets };
}

interface Branches {
  /** The number of paths in each branch's conditional pattern base. */
  readonly nodesOfRank: Int32Array;
  addBranch(rank: number): void;
}

function treeBranches(search: TreeSearch, { count, rank, baskets }: Ranking, tree: Nodes): Branches {
  const root = { count, rank, baskets, tree };
  return {
    nodesOfRank: rank.map((own) => tree.endNode[own]! - tree.firstNode[own]!),
    addBranch: (own) => search.addTreeBranch(root, own),
  };
}

function listBranches(search: TreeSearch, ranking: Ranking, baskets: Baskets): Branches {
  const lists = occurrenceLists();
  lists.load(baskets, ranking);
  return {
    nodesOfRank: ranking.baskets,
    addBranch: (rank) => search.addListBranch(lists, rank, ranking.baskets[rank]!),
  };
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
