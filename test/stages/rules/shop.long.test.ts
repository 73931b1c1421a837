import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../../lib/common/random.js';
import { parseSettings } from '../../../lib/config/schema.js';
import { duckdbDialect } from '../../../lib/lake/dialect.js';
import { putDocument } from '../../../lib/lake/documents.js';
import { commit } from '../../../lib/lake/iceberg/commit.js';
import { openTables } from '../../../lib/lake/iceberg/read.js';
import { writeRecords, writeRows } from '../../../lib/lake/iceberg/write.js';
import { basketsKey, orderBaskets, readBaskets } from '../../../lib/stages/rules/baskets.js';
import { runFolder } from '../../../lib/stages/run/plan-document.js';
import { goldProductCategories } from '../../../lib/tables/gold/product-categories.js';
import { silverSales } from '../../../lib/tables/silver/tables.js';
import { cli } from '../../support/cli.js';
import { TestLake } from '../../support/lake.js';

/**
 * 97 customers place 1,200 orders. Tea goes with a pot in the north only, any pasta goes with any sauce, and a customer
 * takes one milk or the other.
 */
function shop() {
  const random = new Random(1);
  const rows = ['Order ID,Order Date,Store,Customer ID,SKU,Category,Quantity,Unit Price'];
  for (let order = 0; order < 1200; order++) {
    const store = order % 3 === 0 ? 'North' : 'South';
    const lines = new Map([1, 2].map(() => [`MISC${random.between(1, 40)}`, 'Misc']));
    if (random.chance(0.2))
      lines.set(`PASTA${random.between(1, 99)}`, 'Pasta').set(`SAUCE${random.between(1, 99)}`, 'Sauce');
    if (random.chance(0.6)) lines.set(random.chance(0.5) ? 'OAT' : 'SOY', 'Milk');
    if (order % 10 === 0) lines.set('TEA', '');
    if (order % 10 === (store === 'North' ? 0 : 1)) lines.set('POT', '');
    const day = new Date(Date.UTC(2025, 0, 1 + (order >> 2))).toISOString().slice(0, 10);
    for (const [sku, category] of lines)
      rows.push(`O${order},${day},${store},C${order % 97},${sku},${category},1,2.00`);
  }
  return `${rows.join('\n')}\n`;
}

describe('the rules of a lake', () => {
  const lake = new TestLake();
  const run = (...args) => cli([...args, '--lake', lake.folder]);
  const rules = async (...args) => JSON.parse((await run('rules', '--json', ...args)).stdout);
  const categoryRules = () =>
    lake.values(
      "SELECT antecedent, consequent, confidence, is_inferred FROM gold_category_rules WHERE is_significant AND consequent = 'Sauce'",
    );

  let summary = '';

  beforeAll(async () => {
    summary = (await run('run', lake.file('shop.csv', shop()))).stdout;
  });

  it('are in the summary only where they are significant', () => {
    expect(summary).toMatch(
      /best of 2 significant rules, .* of 1,200 orders\n +33.3% of orders with \w+ also have \w+, 3.3 times .*\n +Few rules/,
    );
    expect(summary).toMatch(/recommend (TEA|POT)/);
  });

  it('are between categories where the products are too many', async () => {
    expect(await categoryRules()).toEqual([[['Pasta'], 'Sauce', 1, false]]);
    expect(
      await lake.values("SELECT count(*) FROM gold_rules WHERE is_significant AND consequent LIKE 'SAUCE%'"),
    ).toEqual([[0]]);
  });

  it('are the same from the command as in gold_rules', async () => {
    const found = await rules();
    const stored = await lake.query(
      `SELECT ${Object.keys(found.rules[0])} FROM gold_rules WHERE is_significant ORDER BY consequent`,
    );
    expect(found.rules.toSorted((a, b) => a.consequent.localeCompare(b.consequent))).toEqual(stored);
  });

  it('are mined for one store, with no change to the lake', async () => {
    const north = { baskets: 40, confidence: 1, lift: 10, recent_lift: 10 };
    expect(await rules('--where', "store = 'North' -- a comment")).toMatchObject({
      baskets: 400,
      rules: [north, north],
    });
    expect((await run('rules', '--where', "store = 'North' AND month < 13")).stdout).toMatch(
      /10\.0 +100% +40 +\w+ -> \w+/,
    );
    expect((await run('rules', '--where', "store = 'South'")).stdout).toContain('The data shows none yet');
    expect((await run('rules', '--where', "store = 'West'")).stdout).toContain('No sold line meets the condition');
    expect(await lake.values('SELECT count(*) FROM ops_runs')).toEqual([[1]]);
  });

  it.each([
    ['shop = 1', 1, 'column "shop" not found'],
    ['true) GROUP BY order_key; DROP TABLE gold_rules; SELECT 1 WHERE (true', 1, 'only reads the lake'],
    [' ', 2, 'Give a SQL condition'],
  ])('refuse the condition "%s"', async (where, code, message) => {
    expect(await run('rules', '--where', where)).toMatchObject({ code, stderr: expect.stringContaining(message) });
  });

  it('use an inferred category where none is given, and mark it', async () => {
    const other = lake.copy();
    const inferred = [
      ['TEA', 'Teas'],
      ['POT', 'Teas'],
      ['OAT', 'Cereal'],
    ].map(([sku, category]) => ({ sku, category, is_inferred: true }));
    await other.open(async (ports) =>
      commit(ports, goldProductCategories, {
        batch: 'labels',
        add: await writeRecords(ports, goldProductCategories, inferred),
      }),
    );
    await other.load({}, { minConfidence: 0 });
    expect(
      await other.values(
        "SELECT consequent, is_inferred FROM gold_category_rules WHERE antecedent = ['Misc'] ORDER BY 1",
      ),
    ).toEqual([
      ['Milk', false],
      ['Pasta', false],
      ['Sauce', false],
      ['Teas', true],
    ]);
  });

  it('come from the same baskets where Athena has grouped the orders', async () => {
    const plan = { runId: 'large', isFull: true, settings: parseSettings({}) };
    const ordersIn = async (ports) => {
      const { offsets, items, times, customers } = await ports.engine.session((sql) => readBaskets(ports, sql, plan));
      const itemsAt = (basket) => items.slice(offsets[basket], offsets[basket + 1]).sort();
      return Array.from(times, (time, basket) => `${customers[basket]} ${time} ${itemsAt(basket)}`).sort();
    };
    await lake.copy().open(async (ports) => {
      const fromSilver = await ordersIn(ports);
      const files = await ports.engine.session(async (sql) => {
        await openTables(ports, sql, [silverSales]);
        const table = { ...orderBaskets, folder: runFolder(plan.runId) };
        return writeRows(ports.store, sql, table, orderBaskets.sql(duckdbDialect, plan.settings));
      });
      await putDocument(ports.store, basketsKey(plan.runId), files);
      expect(fromSilver).toHaveLength(1200);
      expect(await ordersIn(ports)).toEqual(fromSilver);
    });
  });

  describe('after the models', () => {
    beforeAll(() => run('models'));

    it('have substitutes', async () => {
      expect(
        await lake.values('SELECT sku, substitute_sku, orders_together FROM gold_substitutes ORDER BY sku'),
      ).toEqual([
        ['OAT', 'SOY', 0],
        ['SOY', 'OAT', 0],
      ]);
    });

    it('are mined for one segment', async () => {
      const [[segment, orders]] = await lake.values(
        'SELECT segment, sum(orders) FROM gold_customer_segments GROUP BY 1 LIMIT 1',
      );
      expect(await rules('--where', `segment = '${segment}'`)).toMatchObject({ baskets: Number(orders) });
    });
  });
});
