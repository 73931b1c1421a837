import { itemAt } from './lists.js';

// Counter-based random numbers: each one is a hash of a key and an index, so any of them can be computed again.
//
// The sample shop must be the same on every machine. So this file and lib/sample use only operations that ECMAScript
// defines exactly. Math.pow, Math.exp, Math.log and the trigonometric functions differ between engines.

/** A bijection on 32-bit integers in which each input bit changes about half of the output bits. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Derives a key for an independent stream of numbers. Different indexes give different keys. */
export function subkey(key: number, index: number): number {
  return scramble(key ^ scramble((index + 0x9e3779b9) | 0));
}

/** A number in [0, 1) that depends on nothing but its arguments. */
export function draw(key: number, index: number): number {
  return (subkey(key, index) >>> 0) / 0x1_0000_0000;
}

/** A sequence of random numbers: `draw(key, 0)`, `draw(key, 1)` and so on. */
export class Random {
  private drawn = 0;

  constructor(private readonly key: number) {}

  next(): number {
    return draw(this.key, this.drawn++);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** A whole number from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }
}

/** Turns a number in [0, 1) into a choice. It is monotonic: a larger number never gives an earlier choice. */
export type Chooser<T> = (share: number) => T;

/** Gives each choice a part of [0, 1) in proportion to its weight. */
export function weighted<T>(choices: readonly (readonly [choice: T, weight: number])[]): Chooser<T> {
  const items = choices.map(([choice]) => choice);
  let total = 0;
  // The cumulative weights.
  const ends = Float64Array.from(choices, ([, weight]) => {
    total += weight;
    return total;
  });
  const scan = (from: number, share: number): number => {
    let index = from;
    while (index < ends.length - 1 && share * total >= (ends[index] ?? total)) index++;
    return index;
  };
  // A lookup table of the first choice in each equal slice of [0, 1). With it, a choice takes a step or two however
  // long the list is.
  const slices = 2 * items.length;
  const starts = new Int32Array(slices);
  for (let slice = 1; slice < slices; slice++) starts[slice] = scan(starts[slice - 1] ?? 0, slice / slices);
  return (share) => itemAt(items, scan(starts[Math.floor(share * slices)] ?? 0, share));
}
