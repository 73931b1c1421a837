import { describe, expect, it } from 'vitest';
import { mineWithinBudget } from '../../lib/mining/mine.js';
import { copies, range, toBaskets } from './brute-force.js';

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
