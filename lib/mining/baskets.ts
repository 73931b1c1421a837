import { extended, sharedInts } from './buffers.js';
import { SLICE, sizesToStarts } from './counting.js';
import type { Baskets } from './types.js';

/**
 * Groups (basket, item) pairs into baskets, by a counting sort. The pairs may repeat and come in any order, but it is
 * fastest if those of one basket are next to each other. Basket ids must count from 0 with no gaps.
 */
export function basketsFromPairs(basketIds: Int32Array, itemIds: Int32Array, itemCount: number): Baskets {
  const pairs = basketIds.length;
  const sizes = new BasketSizes();
  for (let at = 0; at < pairs; at += SLICE) sizes.add(basketIds, at, Math.min(at + SLICE, pairs));
  const offsets = sharedInts(sizes.count + 1);
  // `next` holds each basket's start, and moves on as the basket is filled. It ends at the next basket's start, which
  // is why it can be a view of `offsets`, shifted by one.
  const next = offsets.subarray(1);
  next.set(sizes.byBasket.subarray(0, sizes.count));
  sizesToStarts(next, sizes.count);
  const items = sharedInts(pairs);
  for (let at = 0; at < pairs; at += SLICE) {
    scatter(basketIds, itemIds, at, Math.min(at + SLICE, pairs), next, items);
  }
  const kept = dropRepeats(offsets, items, itemCount);
  return { offsets: new Uint32Array(offsets.buffer), items: items.subarray(0, kept), itemCount };
}

/** Counts the pairs of each basket. */
class BasketSizes {
  count = 0;
  byBasket: Int32Array = new Int32Array(0);

  add(basketIds: Int32Array, from: number, to: number): void {
    for (let at = from; at < to; ) {
      const basket = basketIds[at]!;
      const first = at++;
      while (at < to && basketIds[at] === basket) at++;
      if (basket >= this.count) {
        this.count = basket + 1;
        this.byBasket = extended(this.byBasket, this.count);
      }
      this.byBasket[basket]! += at - first;
    }
  }
}

/** Copies each item to the next free position of its basket. */
function scatter(
  basketIds: Int32Array,
  itemIds: Int32Array,
  from: number,
  to: number,
  next: Int32Array,
  items: Int32Array,
): void {
  for (let at = from; at < to; ) {
    const basket = basketIds[at]!;
    let target = next[basket]!;
    do items[target++] = itemIds[at++]!;
    while (at < to && basketIds[at] === basket);
    next[basket] = target;
  }
}

/** Removes the items that a basket repeats, in place, and updates the offsets. Returns how many items are left. */
function dropRepeats(offsets: Int32Array, items: Int32Array, itemCount: number): number {
  // For each item, the last basket in which it was seen. Baskets count from 1 here, so that 0 means "none".
  const lastBasket = new Int32Array(itemCount);
  let kept = 0;
  for (let basket = 1, from = 0; basket < offsets.length; basket++) {
    const to = offsets[basket]!;
    kept = keepDistinct(items, from, to, kept, lastBasket, basket);
    offsets[basket] = kept;
    from = to;
  }
  return kept;
}

/** Moves one basket's distinct items to `target`, and returns the position after the last one. */
function keepDistinct(
  items: Int32Array,
  from: number,
  to: number,
  target: number,
  lastBasket: Int32Array,
  basket: number,
): number {
  let kept = target;
  for (let at = from; at < to; at++) {
    const item = items[at]!;
    if (lastBasket[item] === basket) continue;
    lastBasket[item] = basket;
    items[kept++] = item;
  }
  return kept;
}
