import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { Random } from '../../lib/common/random.js';
import { basketsFromPairs, ItemsetBudgetExceeded, mine, mineWithinBudget } from '../../lib/mining/mine.js';
import { copies, itemsetLines, itemsOf, range, toBaskets } from './brute-force.js';
import { expectSame } from './expect-same.js';

/** Bundled once, as in the build, so that each worker need not compile the sources. */
const [bundle] = buildSync({
  entryPoints: ['lib/mining/threads/worker.ts'],
  bundle: true,
  write: false,
  platform: 'node',
}).outputFiles;

const ALONE = { threads: 1, sparseShare: 0 };
/** Any work at all starts both workers, and each is given a task before it starts. */
const EAGER = { threads: 3, stepsPerWorker: Number.MIN_VALUE, workerScript: bundle.text, sparseShare: 0 };
const EAGER_LISTS = { ...EAGER, sparseShare: Infinity };

const open = { minSupport: 1e-9, minConfidence: 0.3, itemsetBudget: 2_000_000 };

function randomLists(count, items, draws) {
  const random = new Random(count);
  return range(count).map(() => [...new Set(range(draws).map(() => Math.floor(items * random.next() ** 2)))]);
}

const dense = toBaskets(randomLists(300, 18, 20));

describe('several threads', () => {
  it.each([
    ['dense baskets', dense, { minBaskets: 20 }],
    ['sparse baskets', toBaskets(randomLists(3000, 400, 12)), { minBaskets: 3 }],
    ['perfect extensions under a length limit', toBaskets([...copies(3, range(16)), range(9)]), { maxLength: 5 }],
    ['fewer branches than threads', toBaskets([[0, 1], [0, 1], [0]]), {}],
  ])('give the results of one, in its order, on %s', async (_, baskets, settings) => {
    const options = { ...open, ...settings };
    const expected = await mine(baskets, options, ALONE);
    expect(expected.rules.count).toBeGreaterThan(0);
    expectSame(await mine(baskets, options, EAGER), expected);
    expectSame(await mine(baskets, options, EAGER_LISTS), expected);
  });

  it('cut at the length that one does, to the last itemset of the budget', async () => {
    const options = { ...open, minBaskets: 20 };
    const { count } = (await mine(dense, options, ALONE)).itemsets;
    for (const itemsetBudget of [count, count - 1, count >> 2]) {
      const expected = await mineWithinBudget(dense, { ...options, itemsetBudget }, ALONE);
      expect(expected.cutAtLength === undefined).toBe(itemsetBudget === count);
      expectSame(await mineWithinBudget(dense, { ...options, itemsetBudget }, EAGER), expected);
      expectSame(await mineWithinBudget(dense, { ...options, itemsetBudget }, EAGER_LISTS), expected);
    }
  });

  it('stop at the budget where the itemsets are billions', async () => {
    const refused = mine(toBaskets(copies(2, range(40))), { ...open, itemsetBudget: 20_000 }, EAGER);
    await expect(refused).rejects.toThrow(new ItemsetBudgetExceeded(20_000, 3));
  });

  it('count exactly over more baskets than a block holds', async () => {
    const lists = randomLists(150_000, 300, 5);
    const pairs = (of) => Int32Array.from(lists.flatMap(of));
    const baskets = basketsFromPairs(
      pairs((list, basket) => list.map(() => basket)),
      pairs((list) => list),
      300,
    );
    const options = { ...open, minBaskets: 100, maxLength: 2, minConfidence: 0 };
    const alone = await mine(baskets, options, ALONE);
    expectSame(await mine(baskets, options, EAGER), alone);

    const shared = new Int32Array(300 * 300);
    for (const list of lists) for (const a of list) for (const b of list) if (a <= b) shared[a * 300 + b]++;
    const found = range(alone.itemsets.count).map((itemset) => itemsOf(alone.itemsets, itemset));
    expect([...alone.itemsets.baskets]).toEqual(found.map((items) => shared[items[0] * 300 + items.at(-1)]));
    expect(found.length).toBe(shared.filter((count) => count >= 100).length);
  });
});

describe('a worker', () => {
  const onMessage = (code) => `require('node:worker_threads').parentPort.on('message', () => { ${code} })`;

  it.each([
    ['cannot start', 'throw new Error("no room")', 'A mining thread failed: no room'],
    ['throws on its job', onMessage('new Int32Array(-1)'), 'A mining thread failed: Invalid typed array length'],
    ['exits on its job', onMessage('process.exit(3)'), 'A mining thread ended early, with code 3.'],
    ['ends without an answer', '', 'A mining thread ended early, with code 0.'],
  ])('that %s fails the mining', async (_, workerScript, message) => {
    await expect(mine(dense, { ...open, minBaskets: 50 }, { ...EAGER, workerScript })).rejects.toThrow(message);
  });

  it('can also load the sources', async () => {
    const baskets = toBaskets([[0, 1], [0, 1], [0]]);
    expectSame(
      await mine(baskets, open, { ...EAGER, threads: 2, workerScript: undefined }),
      await mine(baskets, open, ALONE),
    );
  });

  it('is not started for a small job', async () => {
    const mined = await mine(toBaskets([[0, 1]]), open, { threads: 8, workerScript: 'throw new Error("started")' });
    expect(itemsetLines(mined)).toEqual(['0,1: 1', '0: 1', '1: 1']);
  });
});
