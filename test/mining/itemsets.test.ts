import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  basketsFromPairs,
  ItemsetBudgetExceeded,
  mine,
  mineItemsets,
  mineWithinBudget,
} from '../../lib/mining/mine.js';
import { suitsLists } from '../../lib/mining/occurrence-lists.js';
import { rankItems } from '../../lib/mining/ranking.js';
import { bruteItemsets, itemsetLines, itemsOf, linesOf, range, toBaskets } from './brute-force.js';
import { differingColumns, expectSame } from './expect-same.js';

const open = { minSupport: 1e-9, minConfidence: 1, itemsetBudget: 2_000_000 };

/** The two ways to start a search. Each is forced here, whatever the shape of the baskets. */
const FROM_TREE = { sparseShare: 0 };
const FROM_LISTS = { sparseShare: Infinity };
const STARTS = [FROM_TREE, FROM_LISTS];

const basket = (items, minLength, maxLength) => fc.shuffledSubarray(range(items), { minLength, maxLength });
const basketsOf = (one, minLength, maxLength) => fc.array(one, { minLength, maxLength, size: 'max' });
const between = (min, max) => fc.integer({ min, max });

/** Items 0 and 1 are in most baskets, so their conditional trees are wide; 2 and 3 always come with 4. */
const withStaples = (one) =>
  fc.tuple(one, between(0, 9)).map(([items, luck]) => {
    const all = new Set([...items, ...(luck > 0 ? [0] : []), ...(luck > 2 ? [1] : [])]);
    return [...(all.has(2) || all.has(3) ? all.add(4) : all)];
  });

const shapes = {
  'tiny shops, with empty baskets': [basketsOf(basket(6, 0, 6), 0, 12), between(1, 3), between(1, 7), 200],
  'dense baskets': [basketsOf(basket(11, 7, 11), 5, 30), between(1, 10), between(2, 12), 40],
  'between 16 and 31 items': [basketsOf(withStaples(basket(28, 4, 12)), 20, 50), between(2, 5), between(3, 15), 25],
  'sparse baskets of many items': [basketsOf(basket(300, 1, 4), 100, 250), between(1, 2), between(2, 5), 25],
  'wide conditional trees': [basketsOf(withStaples(basket(70, 8, 20)), 50, 80), between(3, 5), between(3, 23), 10],
  'a few very long baskets': [basketsOf(basket(40, 36, 40), 2, 5), between(1, 3), between(2, 3), 10],
  'paths of more than 63 items': [basketsOf(basket(90, 60, 90), 3, 8), between(2, 4), between(2, 2), 5],
  'long baskets, four items deep': [basketsOf(basket(37, 35, 37), 3, 4), between(2, 2), between(4, 4), 2],
};

describe('frequent itemsets', () => {
  it.each(Object.entries(shapes))('equal brute force for %s', async (_, [baskets, counts, lengths, numRuns]) => {
    const property = fc.asyncProperty(baskets, counts, lengths, async (lists, minBaskets, maxLength) => {
      const options = { ...open, minBaskets, maxLength };
      const itemsets = await mineItemsets(toBaskets(lists), options, FROM_LISTS);
      expect(itemsetLines({ itemsets }).join('\n')).toBe(
        linesOf(bruteItemsets(lists, minBaskets, maxLength)).join('\n'),
      );
      expect(differingColumns(await mineItemsets(toBaskets(lists), options, FROM_TREE), itemsets)).toEqual([]);
    });
    await fc.assert(property, { numRuns, seed: 1, endOnFailure: true });
  });

  it('come out the same, with their rules, whatever the start and the order of baskets and items', async () => {
    const property = fc.asyncProperty(basketsOf(withStaples(basket(50, 1, 10)), 10, 60), async (lists) => {
      const options = { ...open, minBaskets: 2, minConfidence: 0.5 };
      const reversed = lists.map((items) => items.toReversed()).toReversed();
      const expected = await mine(toBaskets(lists), options);
      for (const start of STARTS) expectSame(await mine(toBaskets(reversed), options, start), expected);
    });
    await fc.assert(property, { numRuns: 15, seed: 1 });
  });

  it.each([
    [0.07, 100, 7],
    [0.0700000000000001, 100, 8],
    [0.55, 100, 55],
    [0.001, 9835, 10],
    [1e-7, 10, 1],
    [1, 3, 3],
  ])('at a support of %s in %i baskets need %i of them', async (minSupport, total, needed) => {
    const lists = range(total).map((index) => [...(index < needed ? [0] : []), ...(index < needed - 1 ? [1] : [])]);
    const mined = await mine(toBaskets(lists), { ...open, minSupport });
    expect(mined.minCount).toBe(needed);
    expect(itemsetLines(mined)).toEqual([`0: ${needed}`]);
  });

  it.each([
    { minSupport: 10 },
    { minSupport: 0 },
    { minConfidence: Number.NaN },
    { minBaskets: 0 },
    { maxLength: 1.5 },
    { itemsetBudget: 1e9 },
  ])('are not mined with %o', async (wrong) => {
    await expect(mine(toBaskets([[0]]), { ...open, ...wrong })).rejects.toThrow(`is ${Object.values(wrong)[0]}. Give`);
  });
});

describe('occurrence lists', () => {
  it('are chosen only where the average basket holds less than the given share of the frequent items', () => {
    const suitsRingOf = (items) => {
      const baskets = toBaskets(range(items).map((item) => [item, (item + 1) % items]));
      return suitsLists(baskets, rankItems(baskets, 1), 1 / 4);
    };
    expect([suitsRingOf(9), suitsRingOf(8)]).toEqual([true, false]);
  });
});

describe('the itemset budget', () => {
  it('keeps every itemset up to the longest length that fits, where mine refuses', async () => {
    const lengths = fc.option(between(1, 6), { nil: undefined, freq: 2 });
    const property = fc.asyncProperty(
      basketsOf(basket(9, 1, 9), 1, 10),
      between(1, 400),
      lengths,
      fc.constantFrom(...STARTS),
      async (lists, budget, maxLength, start) => {
        const all = bruteItemsets(lists, 1, maxLength);
        const upTo = (length) => all.filter(({ items }) => items.length <= length);
        const longest = range(9, 1).findLast((length) => upTo(length).length <= Math.max(budget, upTo(1).length));
        const isCut = upTo(longest).length < all.length;
        const options = { ...open, itemsetBudget: budget, maxLength };

        const mined = await mineWithinBudget(toBaskets(lists), options, start);
        expect(itemsetLines(mined)).toEqual(linesOf(upTo(longest)));
        expect(mined.cutAtLength).toBe(isCut ? longest : undefined);
        expect(mined.rules).toEqual(
          (await mine(toBaskets(lists), { ...open, maxLength: Math.min(longest, maxLength ?? 9) })).rules,
        );
        if (isCut)
          await expect(mine(toBaskets(lists), options)).rejects.toThrow(new ItemsetBudgetExceeded(budget, longest));
        else expectSame(await mine(toBaskets(lists), options), mined);
      },
    );
    await fc.assert(property, { numRuns: 100, seed: 1 });
  });

  it('is inclusive', async () => {
    const cutAt = async (itemsetBudget) =>
      (await mineWithinBudget(toBaskets([range(4)]), { ...open, itemsetBudget })).cutAtLength;
    expect(await Promise.all([15, 14, 13].map(cutAt))).toEqual([undefined, 3, 2]);
  });
});

describe('basketsFromPairs', () => {
  it('groups unsorted pairs and drops repeats', () => {
    const property = fc.property(basketsOf(fc.tuple(between(0, 5), between(0, 7)), 0, 60), (pairs) => {
      const column = (at) => Int32Array.from(pairs, (pair) => pair[at]);
      const baskets = basketsFromPairs(column(0), column(1), 8);
      const expected = range(Math.max(-1, ...column(0)) + 1).map((id) =>
        range(8).filter((item) => pairs.some((pair) => pair[0] === id && pair[1] === item)),
      );
      expect(range(baskets.offsets.length - 1).map((id) => itemsOf(baskets, id).sort())).toEqual(expected);
    });
    fc.assert(property, { seed: 1 });
  });
});
