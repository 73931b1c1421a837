import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exceeds, reachesShare } from '../../lib/mining/exact.js';
import { fisherPValue, fisherTest } from '../../lib/mining/fisher.js';
import { mine, mineWithinBudget, whyEmpty } from '../../lib/mining/mine.js';
import { bruteItemsets, bruteRules, copies, exactFisher, range, rulesOf, toBaskets } from './brute-force.js';

const open = { minSupport: 1e-9, minConfidence: 0, itemsetBudget: 2_000_000 };
const between = (min, max) => fc.integer({ min, max });
const relativeError = (value, exact) => Math.abs(value / exact - 1);

describe('rules', () => {
  it.each([
    ['dense', 7, 7, 60],
    ['sparse', 45, 6, 25],
    ['very sparse', 400, 5, 25],
  ])('equal brute force on %s baskets, with every measure', async (_, items, size, numRuns) => {
    const baskets = fc.array(fc.shuffledSubarray(range(items), { maxLength: size }), { maxLength: 40, size: 'max' });
    const percents = fc.constantFrom(0, 10, 25, 33, 50, 60, 100);
    const key = (rule) => `${rule.antecedent} -> ${rule.consequent}`;
    const property = fc.asyncProperty(
      baskets,
      between(1, 3),
      between(2, 8),
      percents,
      async (lists, minBaskets, maxLength, percent) => {
        const options = { ...open, minBaskets, maxLength, minConfidence: percent / 100 };
        const actual = rulesOf(await mine(toBaskets(lists), options));
        const expected = bruteRules(lists, bruteItemsets(lists, minBaskets, maxLength), percent);
        expect(actual.map(key).sort()).toEqual(expected.map(key).sort());

        const byKey = new Map(expected.map((rule) => [key(rule), rule]));
        const differences = actual.flatMap((rule) =>
          Object.entries(byKey.get(key(rule)))
            .filter(([name, value]) => name !== 'antecedent' && value !== rule[name])
            .filter(([name, value]) => !(Math.abs(value - rule[name]) < 1e-12))
            .map(([name, value]) => `${key(rule)}: ${name} is ${rule[name]}, not ${value}`),
        );
        expect(differences).toEqual([]);
      },
    );
    await fc.assert(property, { numRuns });
  });

  it('pass a confidence of 0.1 with 1 basket of 10, and no higher', async () => {
    const baskets = toBaskets([[0, 1], ...copies(9, [0])]);
    const countAt = async (minConfidence) => (await mine(baskets, { ...open, minConfidence })).rules.count;
    expect(await Promise.all([0.1, 0.10000000000000002].map(countAt))).toEqual([2, 1]);
  });

  it('compare ratios exactly where doubles cannot tell them apart', () => {
    expect(5 / 7).toBe(0.7142857142857143);
    expect(reachesShare(0.7142857142857143)(5, 7)).toBe(false);
    expect(reachesShare(0.3333333333333333)(1, 3)).toBe(true);
    const big = 2 ** 31 - 1;
    expect(exceeds(big - 1, big, big - 2, big - 1)).toBe(true);
    expect(exceeds(big - 2, big - 1, big - 1, big)).toBe(false);
    expect(exceeds(big - 1, big, big - 1, big)).toBe(false);
  });
});

describe("Fisher's test", () => {
  it('equals exact arithmetic on any table', () => {
    const property = fc.property(between(0, 80), between(0, 80), between(0, 300), between(0, 9000), (a, b, c, d) => {
      const counts = [a, a + b, a + c, a + b + c + d];
      expect(relativeError(fisherPValue(...counts), exactFisher(...counts))).toBeLessThan(1e-11);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it.each([
    ['a tail near the smallest double', [130, 140, 150, 20_000]],
    ['a billion baskets', [3, 200, 5_000_000, 1_000_000_000]],
    ['two items in nearly every basket', [1990, 1994, 1995, 2000]],
    ['items that avoid each other', [20, 300, 400, 5000]],
  ])('keeps eleven digits for %s', (_, counts) => {
    expect(relativeError(fisherPValue(...counts), exactFisher(...counts))).toBeLessThan(1e-11);
  });

  it('never takes a remembered answer for other counts', () => {
    const test = fisherTest(1000);
    const tables = range(45, 1).flatMap((a) => range(45).flatMap((b) => range(45).map((c) => [a, a + b, a + c])));
    expect(tables.filter((counts) => test(...counts) !== fisherPValue(...counts, 1000))).toEqual([]);
  });
});

describe('an empty result', () => {
  const pairs = [range(2), [0], [1], [2]];

  it.each([
    [[], {}, 'There are no baskets'],
    [pairs, { minSupport: 0.75 }, 'No item is in at least 3 baskets, out of 4. Lower --min-support.'],
    [pairs, { minSupport: 0.5 }, 'No two items are together in at least 2 baskets, out of 4. Lower --min-support.'],
    [pairs, { minBaskets: 2 }, 'lower "minBaskets" in the config.'],
    [pairs, { minBaskets: 2, minSupport: 0.5 }, 'lower "minBaskets" in the config and --min-support.'],
    [pairs, { minConfidence: 0.6 }, 'No rule reaches a confidence of 0.6. Lower --min-confidence.'],
    [pairs, { maxLength: 1 }, 'the length limit is 1'],
    [pairs, { itemsetBudget: 3 }, 'even the pairs exceed the itemset budget'],
    [[[0], [1]], {}, 'No basket holds more than one item'],
  ])('of %j with %o says why', async (lists, settings, reason) => {
    const options = { ...open, ...settings };
    expect(whyEmpty(await mineWithinBudget(toBaskets(lists), options), options)).toContain(reason);
  });

  it('has no reason where there are rules', async () => {
    expect(whyEmpty(await mine(toBaskets(pairs), open), open)).toBeUndefined();
  });
});
