import { describe, expect, it } from 'vitest';
import { mineWithinBudget } from '../../lib/mining/mine.js';
import { copies, itemsetLines, linesOf, range, toBaskets } from './brute-force.js';

const open = { minSupport: 1e-9, minConfidence: 1, itemsetBudget: 2_000_000 };

describe('the itemset budget', () => {
  it('cuts five equal baskets of 1,000 items at their pairs', async () => {
    const { itemsets, rules, cutAtLength } = await mineWithinBudget(toBaskets(copies(5, range(1000))), open);
    expect([itemsets.count, rules.count, cutAtLength]).toEqual([500_500, 999_000, 2]);
  });

  it('does not overflow the stack on nested baskets of up to 3,000 items', async () => {
    const nested = toBaskets(range(3000, 1).map((size) => range(size)));
    const { itemsets, cutAtLength } = await mineWithinBudget(nested, { ...open, itemsetBudget: 10_000 });
    expect([itemsets.count, cutAtLength]).toEqual([3000, 1]);
  });
});

describe('the size limits of occurrence lists', () => {
  // With ranks that overflow 16 bits, the last pair would be counted for item 0.
  it.each([2 ** 16, 2 ** 16 + 2])('change no count among %i frequent items', async (count) => {
    const pairs = range(count / 2).map((k) => [2 * k, 2 * k + 1]);
    const expected = pairs.flatMap(([a, b]) => [`${a}: 1`, `${b}: 1`, `${a},${b}: 1`]);
    const mined = await mineWithinBudget(toBaskets(pairs), open);
    expect(itemsetLines(mined).join('\n')).toBe(expected.sort().join('\n'));
  });

  // Pairs take the most rows for their lines. Basket `b` holds the items `2k` and `2k + 1`, where `k` is `b % 64`.
  it.each([2 ** 21, 2 ** 21 + 64])('change no count in %i baskets of two items', async (count) => {
    const offsets = new Uint32Array(count + 1).map((_, basket) => basket * 2);
    const items = new Int32Array(count * 2).map((_, line) => line % 128);
    const expected = range(64).flatMap((k) => [[2 * k], [2 * k + 1], [2 * k, 2 * k + 1]]);
    expect(itemsetLines(await mineWithinBudget({ offsets, items, itemCount: 128 }, open))).toEqual(
      linesOf(expected.map((set) => ({ items: set, baskets: count / 64 }))),
    );
  });
});
