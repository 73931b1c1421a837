import { describe, expect, it } from 'vitest';
import { independentShop, ORDER_SIZES, withPairs } from '../../bench/suites/mining/shops.js';
import { parseSettings } from '../../lib/config/schema.js';
import { discoverCategoryRules } from '../../lib/mining/categories.js';
import { discoverRules } from '../../lib/mining/discover.js';
import { basketsFromOrders, significantRules } from '../../lib/mining/records.js';
import { discoverInBackground } from '../../lib/mining/threads/background.js';
import { copies, exactFisher, range, rulesOf } from './brute-force.js';

/** Each letter of a text is a product. The orders are those of guests, one after the other. */
const ordersOf = (texts) => texts.map((text, time) => ({ skus: [...text], time, customer: null }));

async function discover(orders, config = {}) {
  const baskets = basketsFromOrders(orders);
  const found = await discoverRules(baskets, parseSettings(config));
  const shown = significantRules(found, baskets.skus).map((rule) => `${rule.antecedent.join('+')}>${rule.consequent}`);
  return { ...found, skus: baskets.skus, shown: shown.sort() };
}

describe('a search on a thread of its own', () => {
  const baskets = basketsFromOrders(ordersOf([...copies(40, 'ab'), ...copies(60, 'c'), ...copies(5, 'ac')]));

  it('gives what the calling thread does', async () => {
    const found = await discoverInBackground(baskets, parseSettings({}), 0);
    expect(
      significantRules(found, baskets.skus)
        .map(({ consequent }) => consequent)
        .sort(),
    ).toEqual(['a', 'b']);
    expect(found).toEqual(await discoverRules(baskets, parseSettings({})));
  });

  it("fails with the search's own message", async () => {
    const options = { ...parseSettings({}), minConfidence: 2 };
    await expect(discoverInBackground(baskets, options, 0)).rejects.toThrow('The minimum confidence is 2.');
  });
});

describe('a significant rule', () => {
  it.each(Object.keys(ORDER_SIZES))('is not found among independent products, in orders of %s size', async (size) => {
    const found = await discover(
      independentShop(7, { orders: 3000, products: 40, skew: 0.7, lines: ORDER_SIZES[size] }),
      { maxLength: 3 },
    );
    expect(found.rules.pValue.filter((p) => p < 0.05).length).toBeGreaterThan(10);
    expect(found.shown).toEqual([]);
    expect(found.note).toContain('The data shows none yet');
  });

  it('pays for the products that were searched, also where they gave no rule', async () => {
    // A and B are together in 14 of their 25 orders each, among 400 orders of two products.
    const core = [
      ...copies(14, 'AB'),
      ...range(11).flatMap((n) => [
        ['A', `x${n}`],
        ['B', `x${n}`],
      ]),
    ];
    const amid = (products) => ordersOf([...core, ...range(364).map((n) => [`x${n % products}`, `y${n % 7}`])]);
    const narrow = await discover(amid(12));
    expect(narrow.shown).toEqual(['A>B', 'B>A']);

    const p = exactFisher(14, 25, 25, 400);
    const weaker = [
      ...copies(7, 'AB'),
      ...range(18).flatMap((n) => [
        ['A', `x${n}`],
        ['B', `x${n}`],
      ]),
    ];
    const wide = await discover(ordersOf([...weaker, ...range(357).map((n) => [`x${n % 60}`, `y${n % 7}`])]));
    // Both rules would pass a correction for the rules that were found. Only the first passes one for all pairs of 69 products.
    expect(exactFisher(7, 25, 25, 400) * wide.rules.count).toBeLessThan(0.05);
    expect(exactFisher(7, 25, 25, 400) * 69 * 68).toBeGreaterThan(0.05);
    expect(p * 69 * 68).toBeLessThan(0.05);
    expect(wide.shown).toEqual([]);
  });

  it('beats its shorter rules by more than chance', async () => {
    // C follows A in 80 of 100 orders, and A with B in 41 of 50.
    const texts = [
      copies(41, 'ABC'),
      copies(9, 'ABx'),
      copies(39, 'AyC'),
      copies(11, 'Axy'),
      copies(300, 'Bxz'),
      copies(300, 'wyz'),
    ];
    const found = await discover(ordersOf(texts.flat()));
    const longer = rulesOf(found).find((rule) => `${rule.antecedent}>${rule.consequent}` === '0,1>2');
    expect(longer).toMatchObject({ isRedundant: 0, confidence: 0.82 });
    expect(longer.pValue).toBeLessThan(1e-30);
    expect(found.shown).toContain('A>C');
    expect(found.shown).not.toContain('A+B>C');
  });

  it('beats a shorter rule that is two items shorter, too', async () => {
    // Z follows A in 90% of its orders, A with one of B and C in 20%, A with both in 90%, and B with C in none.
    const texts = [
      [900, 'AZxy'],
      [100, 'Awxy'],
      [20, 'ABZx'],
      [80, 'ABwx'],
      [20, 'ACZx'],
      [80, 'ACwx'],
      [80, 'ABCZ'],
      [20, 'ABCw'],
      [200, 'BCwx'],
      [3000, 'vwxy'],
    ].flatMap(([count, text]) => copies(count, text));
    const { shown } = await discover(ordersOf(texts));
    expect(shown).toContain('A>Z');
    expect(shown).not.toContain('A+B+C>Z');
    const withoutA = await discover(ordersOf([...texts.filter((text) => text !== 'AZxy'), ...copies(900, 'Awxy')]));
    expect(withoutA.shown).toContain('A+B+C>Z');
  });

  it('does not rest on one customer, unless that is the account of every sale', async () => {
    const shop = independentShop(1, { orders: 200, products: 50, skew: 0, lines: ORDER_SIZES.even });
    const pairs = (customerOf) => range(6).map((time) => ({ skus: ['A', 'B'], time, customer: customerOf(time) }));
    expect((await discover([...shop, ...pairs((n) => `N${n}`)])).shown).toEqual(['A>B', 'B>A']);
    expect((await discover([...shop, ...pairs(() => 'N')])).shown).toEqual([]);
    const walkIn = [...shop, ...pairs(() => 'N')].map((order) => ({ ...order, customer: 'N' }));
    expect((await discover(walkIn)).shown).toEqual(['A>B', 'B>A']);
  });
});

describe('the automatic support', () => {
  const shop = independentShop(3, { orders: 10_000, products: 3000, skew: 0.5, lines: ORDER_SIZES.even });
  const withRarePair = shop.map((order, at) =>
    at % 800 === 0 ? { ...order, skus: [...order.skus, 'A', 'B'] } : order,
  );

  it('goes to the highest support that finds a rare pair, and says how far it searched', async () => {
    expect(await discover(withRarePair)).toMatchObject({
      shown: ['A>B', 'B>A'],
      minCount: 10,
      note: expect.stringMatching(/down to products that are together in 5 of 10,000 orders\. .* support of 0\.1%/),
    });
  });

  it('stays at 1% where a lower one adds nothing', async () => {
    expect(await discover(shop)).toMatchObject({
      shown: [],
      minCount: 100,
      note: expect.stringContaining('in 5 of 10,000'),
    });
  });

  it('stays at 1% where that gives enough rules', async () => {
    const common = range(25).map((pair) => [`X${pair}`, `Y${pair}`]);
    const found = await discover(withPairs(1, withRarePair, common, 0.02));
    expect(found).toMatchObject({ significantRules: 50, minCount: 100, note: undefined });
  });

  it('stops at the itemset budget', async () => {
    expect(await discover(withRarePair, { itemsetBudget: 1000 })).toMatchObject({
      shown: [],
      note: expect.stringContaining('in 20 of 10,000 orders, as far as the itemset budget allows'),
    });
  });

  it('is not used where a support is set, even 1%', async () => {
    expect(await discover(withRarePair, { minSupport: 0.01 })).toMatchObject({ shown: [], minCount: 100 });
  });
});

describe('the recent lift', () => {
  it('is the lift in the latest quarter of the orders, whatever order they come in', async () => {
    const orders = independentShop(5, { orders: 400, products: 12, skew: 1, lines: ORDER_SIZES.geometric });
    const found = await discover(orders);
    const latest = orders.slice(300);
    const count = (items) => latest.filter(({ skus }) => items.every((item) => skus.includes(found.skus[item]))).length;
    const lifts = rulesOf(found).map(
      ({ antecedent, consequent }) =>
        (count([...antecedent, consequent]) * 100) / (count(antecedent) * count([consequent])),
    );
    expect(lifts.length).toBeGreaterThan(500);
    expect([...found.recentLift]).toEqual(lifts);
  });

  it('is 0 for a pair that has parted, and unknown for one that is gone or has no times', async () => {
    const orders = ordersOf([...copies(15, 'AB'), ...copies(15, 'CD'), ...copies(5, 'A'), ...copies(5, 'B')]);
    expect([...(await discover(orders)).recentLift]).toEqual([0, 0, Number.NaN, Number.NaN]);
    const undated = await discover(orders.map((order) => ({ ...order, time: 0 })));
    expect([...undated.recentLift]).toEqual(copies(4, Number.NaN));
  });
});

it('counts a category once in an order, and leaves out the orders that have none', async () => {
  const baskets = basketsFromOrders(
    ordersOf([...copies(20, 'abX'), ...copies(10, 'aY'), ...copies(70, 'm'), ...copies(50, 'z')]),
  );
  const categories = { X: 1, Y: 1, a: 0, b: 0, m: 2, z: -1 };
  const categoryOfItem = Int32Array.from(baskets.skus, (sku) => categories[sku]);
  const found = await discoverCategoryRules(baskets, categoryOfItem, parseSettings({}));
  expect(significantRules(found, ['pasta', 'sauce', 'milk'])).toMatchObject([
    { antecedent: ['sauce'], consequent: 'pasta', baskets: 30, support: 0.3, lift: 100 / 30 },
    { antecedent: ['pasta'], consequent: 'sauce' },
  ]);
});
