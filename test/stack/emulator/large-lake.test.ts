import { GetTablesCommand, GlueClient } from '@aws-sdk/client-glue';
import { describe, expect, it } from 'vitest';
import { KPI_TABLES } from '../../../lib/tables/catalog.js';
import { zipOf } from '../../support/containers.js';
import { wholeShop } from '../../support/feeds.js';
import { disturb } from '../support/controls.js';
import { expectSameAsLaptop } from '../support/laptop.js';
import { freshTag, newOrders } from '../support/orders.js';
import { noEmulator, TestStack } from '../support/stack.js';

const GOLD = [...KPI_TABLES.map(({ name }) => name), 'gold_fact_sales', 'gold_itemsets', 'gold_rules'];

describe.skipIf(noEmulator)('a lake above the size at which Athena computes gold', () => {
  it("gets the laptop's tables, also when a reply is lost, and can go back below that size", async () => {
    const stack = await TestStack.open();
    const inAthena = async () => {
      const sql = `SELECT count_if("$path" LIKE '%/athena/%'), count(*) FROM gold_top_products`;
      const [[writtenByAthena, all]] = await stack.values(sql);
      return writtenByAthena / all;
    };
    const refreshWith = (overrides) => stack.watch(() => stack.refresh.start({ rebuild: true, overrides }));
    const tag = freshTag();
    await stack.load({ [`${tag}.zip`]: await zipOf({ ...wholeShop(tag), 'orders.csv': newOrders() }) });
    expect(await inAthena()).toBe(0);

    await disturb(stack.refresh, 'gold-in-athena', {
      action: 'lose-reply',
      times: 1,
      error: 'Lambda.Unknown',
      cause: '',
    });
    expect(await refreshWith({ athenaAboveRows: 0 })).toMatchObject({ failures: [], alerts: [] });
    expect(await inAthena()).toBe(1);
    expect(Object.values(await expectSameAsLaptop(stack, { names: GOLD }))).not.toContain(0);
    const { TableList } = await new GlueClient().send(
      new GetTablesCommand({ DatabaseName: stack.output('DatabaseName') }),
    );
    expect(TableList.map(({ Name }) => Name).filter((name) => name.includes('scratch'))).toEqual([]);

    expect(await refreshWith({ athenaAboveRows: 20_000_000 })).toMatchObject({ failures: [], alerts: [] });
    expect(await inAthena()).toBe(0);
    await expectSameAsLaptop(stack, { names: ['gold_top_products', 'gold_rules'] });
  });
});
