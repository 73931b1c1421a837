import { extended } from '../mining/buffers.js';

/** One entry for each item in a file, repeats included: its basket and its item. Both ids count from 0, with no gaps. */
export interface Pairs {
  readonly basketIds: Int32Array;
  readonly itemIds: Int32Array;
}

export interface NamedPairs extends Pairs {
  /** The items' names, by id. */
  readonly names: readonly string[];
}

/** Collects pairs in typed arrays that grow as needed. */
export class PairList {
  private count = 0;
  private basketIds: Int32Array = new Int32Array(1024);
  private itemIds: Int32Array = new Int32Array(1024);

  add(basket: number, item: number): void {
    if (this.count === this.basketIds.length) {
      this.basketIds = extended(this.basketIds, this.count + 1);
      this.itemIds = extended(this.itemIds, this.count + 1);
    }
    this.basketIds[this.count] = basket;
    this.itemIds[this.count] = item;
    this.count++;
  }

  toColumns(): Pairs {
    return { basketIds: this.basketIds.subarray(0, this.count), itemIds: this.itemIds.subarray(0, this.count) };
  }
}
