import { describe, expect, it } from 'vitest';
import { KPI_TABLES } from '../../../lib/tables/catalog.js';
import { differences, figuresIn } from '../../shop/books.js';
import { simulateShop } from '../../shop/shop.js';
import { expectSameAsLaptop } from '../support/laptop.js';
import { freshTag } from '../support/orders.js';
import { noEmulator, TestStack } from '../support/stack.js';

const GOLD = KPI_TABLES.map(({ name }) => name);
const SILVER = ['silver_sales', 'silver_returns', 'silver_return_shares', 'silver_orders', 'silver_rejects'];
const SMOOTH = { failures: [], alerts: [] };

describe.skipIf(noEmulator)('a simulated shop on a stack', () => {
  it("has its own books and the laptop's tables, also where Athena computes gold", async () => {
    const stack = await TestStack.open();
    const tag = `s${freshTag()}`;
    // The shared stack is deployed without `sources`, so each file names its own store and currency.
    const { downloads, books } = simulateShop(2, {
      tag,
      mayNeedSources: false,
      downloadCount: 2,
      only: ['shopifyEuros', 'webShop', 'northTill', 'marketplace'],
    });

    // The marketplace's last items come with the first download, and so wait for their orders, which come with the second.
    const [earlier, later] = downloads.map(Object.entries);
    const isItems = ([name]) => name.includes('market-items');
    expect(await stack.load(Object.fromEntries([...earlier, ...later.filter(isItems)]))).toMatchObject(SMOOTH);
    expect(await stack.load(Object.fromEntries(later.filter((file) => !isItems(file))))).toMatchObject(SMOOTH);
    expect(differences(await figuresIn(stack, tag), books)).toEqual([]);
    await expectSameAsLaptop(stack, { names: [...SILVER, 'gold_fact_sales', 'gold_fact_returns', 'gold_store_sales'] });

    const refreshWith = (overrides) => stack.watch(() => stack.refresh.start({ rebuild: true, overrides }));
    try {
      expect(await refreshWith({ athenaAboveRows: 0 })).toMatchObject(SMOOTH);
      const notByAthena = `SELECT count(*) FROM gold_store_sales WHERE "$path" NOT LIKE '%/athena/%'`;
      expect(await stack.values(notByAthena)).toEqual([[0]]);
      expect(differences(await figuresIn(stack, tag), books)).toEqual([]);
      await expectSameAsLaptop(stack, { names: GOLD });
    } finally {
      // The stack keeps an override, and other tests share it.
      await refreshWith({ athenaAboveRows: 20_000_000 });
    }
  });
});
