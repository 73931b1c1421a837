import { withCapacity } from './buffers.js';
import { addCounts } from './counting.js';
import { FpTree, type Nodes, type Paths } from './fp-tree.js';
import type { ItemsetTrie } from './itemset-trie.js';
import { type Extensions, MASK_ITEMS, MaskSearch } from './mask-search.js';
import type { OccurrenceLists } from './occurrence-lists.js';

/**
 * The items that can extend a prefix, and the prefix's conditional FP-tree. An item's "place" is its index in this
 * list, and the tree names items by their places.
 */
export interface Projection extends Extensions {
  readonly tree: Nodes;
}

/** A projection whose arrays are reused for every prefix of one length. */
class Level implements Projection {
  count = 0;
  rank: Int32Array = new Int32Array(0);
  baskets: Int32Array = new Int32Array(0);
  readonly tree = new FpTree();
}

/**
 * The costs of visiting a node, of inserting an item into a tree and of finding an itemset, in steps. One step is the
 * cost of reading an item on a path. They serve only to decide when to start more threads.
 */
const NODE_STEPS = 8;
const BUILD_STEPS = 16;
const ITEMSET_STEPS = 100;

/**
 * One thread's FP-Growth search. An item's branch is the itemsets in which that item is the rarest. A branch reads no
 * other branch's results.
 */
export class TreeSearch {
  private treeSteps = 0;
  private readonly maskSearch: MaskSearch;
  /** Indexed by the length of the prefix, less 1. */
  private readonly levels: Level[] = [];
  /**
   * For each place in the current level, the number of baskets that it shares with the itemset. All zeros between uses.
   */
  private readonly counts: Int32Array;
  /** For each place in the current level, its place in the next level, or -1 if it is left out of the next tree. */
  private readonly codes: Int32Array;
  /** The places that were found to be frequent. */
  private readonly frequent: Int32Array;

  constructor(
    itemCount: number,
    private readonly minCount: number,
    private readonly trie: ItemsetTrie,
  ) {
    this.maskSearch = new MaskSearch(trie, minCount);
    this.counts = new Int32Array(itemCount);
    this.codes = new Int32Array(itemCount);
    this.frequent = new Int32Array(itemCount);
  }

  /** The work done so far, in steps. */
  get steps(): number {
    return this.treeSteps + this.maskSearch.rowsRead * NODE_STEPS;
  }

  /** Adds an item's branch from the tree of all baskets. It never writes to that tree, which all threads share. */
  addTreeBranch(root: Projection, rank: number): void {
    this.addSubtree(root, rank, 1, []);
  }

  /** Adds the branch of an item that is in `support` baskets, from its occurrence list. */
  addListBranch(lists: OccurrenceLists, rank: number, support: number): void {
    const { trie, codes, maskSearch } = this;
    trie.add(rank, 1, support);
    if (trie.maxLength === 1) return;

    const found = lists.select(rank, this.minCount);
    this.treeSteps += ITEMSET_STEPS + found.itemsRead + found.pathCount * NODE_STEPS;
    if (trie.maxLength === 2 || found.count < 2) {
      this.addLeaves(found, 2);
    } else if (found.count <= MASK_ITEMS) {
      maskSearch.run(maskSearch.loadMasks(lists.masks(support)), found, 2, support);
    } else {
      codes.fill(-1, 0, rank);
      for (let at = 0; at < found.count; at++) if (found.baskets[at] !== support) codes[found.rank[at]!] = at;
      const next = this.levelAt(1);
      next.count = found.count;
      next.rank = found.rank;
      next.baskets = found.baskets;
      next.tree.build(lists.paths(), 0, found.pathCount, codes, found.count);
      this.treeSteps += found.itemsRead + next.tree.size * BUILD_STEPS;
      this.addChildren(next, 2, support);
    }
  }

  /**
   * Adds the itemset of `length` items that ends with the item at `place`, and then all of its frequent extensions.
   *
   * @param perfect The lower places that are perfect extensions of the prefix. They are in every one of its baskets,
   * and so were left out of the tree.
   */
  private addSubtree(level: Projection, place: number, length: number, perfect: readonly number[]): void {
    const { trie, codes } = this;
    const { tree } = level;
    const support = level.baskets[place]!;
    trie.add(level.rank[place]!, length, support);
    if (length === trie.maxLength) return;

    const from = tree.firstNode[place]!;
    const to = tree.endNode[place]!;
    const itemsRead = this.countPaths(tree, from, to);
    for (const other of perfect) this.counts[other] = support;
    const isSparse = perfect.length === 0 && itemsRead * 4 < place;
    this.treeSteps += ITEMSET_STEPS + itemsRead + (to - from) * NODE_STEPS + (isSparse ? itemsRead : place);
    const frequentCount = isSparse ? this.frequentOnPaths(tree, from, to) : this.frequentBelow(place);
    const next = this.nextLevel(level, length, frequentCount, support);

    if (length + 1 === trie.maxLength || next.count < 2) {
      this.addLeaves(next, length + 1);
    } else if (next.count <= MASK_ITEMS) {
      this.treeSteps += itemsRead;
      this.maskSearch.run(this.maskSearch.loadPaths(tree, from, to, codes), next, length + 1, support);
    } else {
      next.tree.build(tree, from, to, codes, next.count);
      this.treeSteps += itemsRead + next.tree.size * BUILD_STEPS;
      this.addChildren(next, length + 1, support);
    }
  }

  private addLeaves({ count, rank, baskets }: Extensions, length: number): void {
    for (let at = 0; at < count; at++) this.trie.add(rank[at]!, length, baskets[at]!);
  }

  private addChildren(level: Level, length: number, support: number): void {
    const firstSibling = this.trie.count;
    const perfect: number[] = [];
    for (let place = 0; place < level.count; place++) {
      if (level.baskets[place] === support) {
        this.trie.addPerfect(level.rank[place]!, length, support, firstSibling);
        perfect.push(place);
      } else {
        this.addSubtree(level, place, length, perfect);
      }
    }
  }

  /** Adds to `counts` the number of baskets of each item on the paths. Returns how many items it read. */
  private countPaths({ items, start, end, weight }: Paths, from: number, to: number): number {
    const { counts } = this;
    let itemsRead = 0;
    for (let node = from; node < to; node++) {
      itemsRead += end[node]! - start[node]!;
      addCounts(items, start[node]!, end[node]!, weight[node]!, counts);
    }
    return itemsRead;
  }

  /**
   * Lists the frequent places below `limit` in `frequent`, in ascending order, and returns how many there are. It resets
   * the code of every place, and the count of those that are not frequent.
   */
  private frequentBelow(limit: number): number {
    const { counts, codes, frequent, minCount } = this;
    let found = 0;
    for (let place = 0; place < limit; place++) {
      codes[place] = -1;
      if (counts[place]! >= minCount) frequent[found++] = place;
      else counts[place] = 0;
    }
    return found;
  }

  /** Like `frequentBelow`, but it visits only the items on the paths. That is faster where those are few. */
  private frequentOnPaths({ items, start, end }: Paths, from: number, to: number): number {
    const { counts, codes, frequent, minCount } = this;
    let found = 0;
    for (let node = from; node < to; node++) {
      for (let at = start[node]!, stop = end[node]!; at < stop; at++) {
        const place = items[at]!;
        const count = counts[place]!;
        codes[place] = -1;
        // A count is negated once its place is listed, so that the place is not listed twice.
        if (count >= minCount) {
          frequent[found++] = place;
          counts[place] = -count;
        } else if (count > 0) {
          counts[place] = 0;
        }
      }
    }
    for (let at = 0; at < found; at++) counts[frequent[at]!]! *= -1;
    if (found > 1) frequent.subarray(0, found).sort();
    return found;
  }

  /**
   * Copies the places in `frequent` to the next level. A perfect extension gets no code, which keeps it out of the next
   * tree.
   */
  private nextLevel(level: Extensions, length: number, count: number, support: number): Level {
    const { counts, codes, frequent } = this;
    const next = this.levelAt(length);
    next.count = count;
    next.rank = withCapacity(next.rank, count);
    next.baskets = withCapacity(next.baskets, count);
    for (let at = 0; at < count; at++) {
      const place = frequent[at]!;
      next.rank[at] = level.rank[place]!;
      next.baskets[at] = counts[place]!;
      if (counts[place] !== support) codes[place] = at;
      counts[place] = 0;
    }
    return next;
  }

  private levelAt(length: number): Level {
    this.levels[length - 1] ??= new Level();
    return this.levels[length - 1]!;
  }
}
