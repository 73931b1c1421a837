import { type Allocate, privateInts, withCapacity } from './buffers.js';
import { addCounts, ROW_SLICE, sizesToStarts } from './counting.js';

/** Weighted rows of items: row `r` is `items[start[r]]` up to `items[end[r]]`, and stands for `weight[r]` baskets. */
export interface Paths<Items = Int32Array> {
  readonly items: Items;
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly weight: Int32Array;
}

type AnyPaths = Paths<Int32Array | Uint16Array>;

/** The nodes of item `i` are rows `firstNode[i]` up to `endNode[i]`. A node's items are its path from the root. */
export interface Nodes extends Paths {
  readonly firstNode: Int32Array;
  readonly endNode: Int32Array;
}

/**
 * While a tree is built, each row has four numbers in `rows`. They are adjacent in memory, since rows are visited in no
 * useful order. They are the row's start in `items`, where its next item goes, its weight, and the node that it has
 * reached plus 1.
 */
const ROW_FIELDS = 4;
const START = 0;
const CURSOR = 1;
const WEIGHT = 2;
const NODE = 3;

/**
 * An FP-tree in flat arrays. Baskets with the same prefix share nodes, and the nodes of one item are adjacent. A node
 * has no link to its parent. It holds its whole path from the root instead, as a slice of the first row that passed
 * through it. So an item's conditional pattern base is a range of `Paths`, which is read without following pointers.
 *
 * `build` reuses the arrays, so a search needs only one tree for each depth.
 */
export class FpTree implements Nodes {
  items: Int32Array;
  start: Int32Array;
  end: Int32Array;
  weight: Int32Array;
  firstNode: Int32Array;
  endNode: Int32Array;
  /** How much of `items` is in use. */
  size = 0;

  private rowCount = 0;
  private rows: Int32Array;
  /** For each item, where its list of rows ends. See `listOccurrences`. */
  private occurrenceEnd: Int32Array;
  /** Each node's newest child, or -1. It is indexed by node + 1, and index 0 is the root. */
  private lastChild: Int32Array;

  constructor(allocate: Allocate = privateInts) {
    const empty = allocate(0);
    this.items = this.start = this.end = this.weight = this.firstNode = this.endNode = empty;
    this.rows = this.occurrenceEnd = this.lastChild = empty;
  }

  /** Builds the tree of rows `from` up to `to`, with each item renamed by `codes`, or dropped where its code is -1. */
  build(source: AnyPaths, from: number, to: number, codes: Int32Array, itemCount: number): void {
    this.reserveRows(totalItems(source, from, to), to - from, itemCount);
    for (let row = from; row < to; row += ROW_SLICE) {
      this.copyRows(source, row, Math.min(row + ROW_SLICE, to), codes);
    }
    this.reserveNodes(itemCount);
    for (let row = 0; row < this.rowCount; row += ROW_SLICE) {
      this.listOccurrences(row, Math.min(row + ROW_SLICE, this.rowCount));
    }
    this.lastChild[0] = -1;
    for (let item = 0, nodes = 0, at = 0; item < itemCount; at = this.occurrenceEnd[item++]!) {
      this.firstNode[item] = nodes;
      nodes = this.mergeRows(item, at, this.occurrenceEnd[item]!, nodes);
      this.endNode[item] = nodes;
    }
  }

  private reserveRows(itemTotal: number, rowCount: number, itemCount: number): void {
    this.size = 0;
    this.rowCount = 0;
    this.items = withCapacity(this.items, itemTotal);
    this.rows = withCapacity(this.rows, (rowCount + 1) * ROW_FIELDS);
    this.firstNode = withCapacity(this.firstNode, itemCount);
    this.endNode = withCapacity(this.endNode, itemCount);
    this.occurrenceEnd = withCapacity(this.occurrenceEnd, itemCount).fill(0, 0, itemCount);
  }

  /**
   * Copies the rows with their items renamed, and counts each item's rows in `occurrenceEnd`. A row with fewer than two
   * items holds no pair, and is dropped.
   */
  private copyRows(source: AnyPaths, from: number, to: number, codes: Int32Array): void {
    const { items, rows, occurrenceEnd } = this;
    const { items: sourceItems, start, end, weight } = source;
    let { size, rowCount } = this;
    for (let row = from; row < to; row++) {
      const first = size;
      for (let at = start[row]!, stop = end[row]!; at < stop; at++) {
        const code = codes[sourceItems[at]!]!;
        // The CPU cannot predict which items are kept, so this has no branch: `size` advances unless the code is -1.
        items[size] = code;
        size += 1 + (code >> 31);
      }
      if (size - first < 2) {
        size = first;
        continue;
      }
      const fields = rowCount++ * ROW_FIELDS;
      rows[fields + START] = first;
      rows[fields + CURSOR] = first;
      rows[fields + WEIGHT] = weight[row]!;
      rows[fields + NODE] = 0;
    }
    rows[rowCount * ROW_FIELDS + START] = size;
    addCounts(items, this.size, size, 1, occurrenceEnd);
    this.size = size;
    this.rowCount = rowCount;
  }

  private reserveNodes(itemCount: number): void {
    sizesToStarts(this.occurrenceEnd, itemCount);
    this.start = withCapacity(this.start, this.size);
    this.end = withCapacity(this.end, this.size);
    this.weight = withCapacity(this.weight, this.size);
    this.lastChild = withCapacity(this.lastChild, this.size + 1);
  }

  /**
   * Lists the rows that hold each item. To save memory the lists are kept in `start`, which is safe because `mergeRows`
   * reads each entry before it writes a node there.
   */
  private listOccurrences(from: number, to: number): void {
    const { items, rows, occurrenceEnd, start: occurrences } = this;
    for (let fields = from * ROW_FIELDS; fields < to * ROW_FIELDS; fields += ROW_FIELDS) {
      for (let at = rows[fields + START]!, stop = rows[fields + ROW_FIELDS + START]!; at < stop; at++) {
        occurrences[occurrenceEnd[items[at]!]!++] = fields;
      }
    }
  }

  /**
   * Moves every row that holds `item` one node down the tree. Items are processed in ascending order, which also sorts
   * each row. If a node has a child for the current item, that must be its newest child, so no search is needed.
   *
   * @param first The index for the item's first node.
   * @returns The index after the item's last node.
   */
  private mergeRows(item: number, from: number, to: number, first: number): number {
    const { items, start, end, weight, rows, lastChild } = this;
    let nodes = first;
    for (let at = from; at < to; at++) {
      const fields = start[at]!;
      const parent = rows[fields + NODE]!;
      const cursor = rows[fields + CURSOR]!++;
      items[cursor] = item;
      let node = lastChild[parent]!;
      if (node >= first) {
        weight[node]! += rows[fields + WEIGHT]!;
      } else {
        node = nodes++;
        lastChild[parent] = node;
        lastChild[node + 1] = -1;
        start[node] = rows[fields + START]!;
        end[node] = cursor;
        weight[node] = rows[fields + WEIGHT]!;
      }
      rows[fields + NODE] = node + 1;
    }
    return nodes;
  }
}

function totalItems({ start, end }: AnyPaths, from: number, to: number): number {
  let itemTotal = 0;
  for (let row = from; row < to; row++) itemTotal += end[row]! - start[row]!;
  return itemTotal;
}
