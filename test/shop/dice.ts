import { createHash } from 'node:crypto';

/** Seeded choices. The streams of one seed are independent of each other. */
export class Dice {
  private throws = 0;

  constructor(
    private readonly seed: number,
    private readonly stream: number,
  ) {}

  /** A number from 0 up to, but not including, 1. */
  private next(): number {
    return (
      createHash('sha256')
        .update(`${this.seed} ${this.stream} ${this.throws++}`)
        .digest()
        .readUInt32BE() /
      2 ** 32
    );
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** A whole number from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const ranked = items.map((item) => ({ item, rank: this.next() }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }
}
