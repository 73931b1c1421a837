import { beforeAll, describe, expect, it } from 'vitest';
import { liveFiles } from '../../../lib/lake/iceberg/read.js';
import { localWarehouse } from '../../../lib/lake/local/local-lake.js';
import { silverSales } from '../../../lib/tables/silver/tables.js';
import { csv } from '../../support/exports.js';
import { silverLakeOf, TestLake, uploadOf } from '../../support/lake.js';

/** Rows are appended to months that have at least two rows, which is a 25th of this. */
const config = { silverBatchRows: 50, maxUnreadable: 1 };

const first = csv([
  { order: 1 },
  { order: 2, sku: 'B' },
  { order: 'C3', quantity: -1 },
  { order: 4, price: 0 },
  { order: 5, at: 'never' },
]);

const newOrders = csv([
  { order: 11, price: '10.00' },
  { order: 11, price: '10.00' },
  { order: 12, price: '100.00' },
  { order: 12, sku: 'B', at: '2024-04-01 00:00:01' },
  { order: 'C13', quantity: -2 },
  { order: 14, at: 'soon' },
]);

const keysOf = async (lake) => (await liveFiles(localWarehouse(lake.folder), silverSales)).map(({ key }) => key);

const salesOf = (lake, table = 'silver_sales') =>
  lake.values(`SELECT order_id, CAST(sum(revenue) AS DOUBLE) FROM ${table} GROUP BY 1 ORDER BY 1`);

const AFTER_BOTH = [
  ['1', 2.5],
  ['11', 10],
  ['12', 102.5],
  ['2', 2.5],
];

let start;
let firstKeys;

beforeAll(async () => {
  start = await silverLakeOf({ 'first.csv': first }, config);
  firstKeys = await keysOf(start);
});

const keepsFirstFiles = async (lake) => (await keysOf(lake)).some((key) => firstKeys.includes(key));

describe('a file whose order numbers are all new', () => {
  it("is added to its months, and gives the tables and the files' accounts of a rebuild", async () => {
    const lake = new TestLake(config);
    await lake.load({ 'first.csv': first });
    const before = await keysOf(lake);
    await lake.load({ 'new.csv': newOrders });
    expect(await keysOf(lake)).toEqual(expect.arrayContaining(before));
    expect(await salesOf(lake)).toEqual(AFTER_BOTH);

    const stateOf = async () => [await lake.contents(), await lake.query('FROM ops_checks ORDER BY ALL')];
    const appended = await stateOf();
    await lake.rebuild();
    expect(appended).toEqual(await stateOf());
  });

  it('leaves nothing behind when it is retracted', async () => {
    const lake = start.copy();
    const [{ id }] = (await lake.load({ 'new.csv': newOrders })).admissions;
    await lake.run([], {}, { retract: [id] });
    expect(await lake.contents()).toEqual(await start.contents());
  });

  it.each(['silver_sales', 'gold_fact_sales', 'silver_order_index'])(
    'counts once after a run that committed every table but %s',
    async (failing) => {
      const lake = start.copy();
      const wrap = (real) => {
        const catalog = Object.create(real.catalog);
        catalog.commit = (table, ...rest) =>
          table.name === failing ? Promise.reject(new Error('The disk is full.')) : real.catalog.commit(table, ...rest);
        return { ...real, catalog };
      };
      await expect(lake.run([uploadOf(lake.file('new.csv', newOrders))], {}, { wrap })).rejects.toThrow('disk is full');
      await lake.run([]);
      expect(await salesOf(lake)).toEqual(AFTER_BOTH);
      expect(await salesOf(lake, 'gold_fact_sales')).toEqual(AFTER_BOTH);
    },
  );

  it('counts once when an earlier upload of the same bytes arrives later', async () => {
    const lake = start.copy();
    const earlier = uploadOf(lake.file('earlier.csv', newOrders));
    await lake.load({ 'new.csv': newOrders });
    await lake.run([earlier]);
    expect(await salesOf(lake)).toEqual(AFTER_BOTH);
  });

  it('has its month built again once that has eight files', async () => {
    const lake = start.copy();
    const fileCounts = [];
    for (let order = 21; order <= 29; order++) {
      await lake.load({ [`${order}.csv`]: csv([{ order }]) });
      fileCounts.push((await keysOf(lake)).length);
    }
    expect(fileCounts).toEqual([2, 3, 4, 5, 6, 7, 8, 1, 2]);
    expect(await lake.values('SELECT count(*), count(DISTINCT order_id) FROM silver_sales')).toEqual([[11, 11]]);
  });
});

describe('a month is built again', () => {
  it('for a file that repeats one order among its new ones', async () => {
    const lake = start.copy();
    await lake.load({ 'overlap.csv': csv([{ order: 1 }, { order: 11 }]) });
    expect(await keepsFirstFiles(lake)).toBe(false);
    expect(await salesOf(lake)).toEqual(['1', '11', '2'].map((order) => [order, 2.5]));
  });

  it('for a file with no order numbers, whose sales may be in an earlier one', async () => {
    const header = 'Date,Product,Quantity,Unit Price\n';
    const rows = ['2024-03-15 10:00:00,Apron,1,2.50\n', '2024-03-16 10:00:00,Bowl,1,4.00\n'].join('');
    const lake = await silverLakeOf({ 'a.csv': header + rows }, config);
    await lake.load({ 'b.csv': `${header}${rows}2024-03-17 10:00:00,Cup,1,1.00\n` });
    expect(await lake.values('SELECT CAST(sum(revenue) AS DOUBLE) FROM silver_sales')).toEqual([[7.5]]);
  });

  it('where it is small', async () => {
    const lake = start.copy();
    await lake.load({ 'new.csv': newOrders }, { silverBatchRows: 1000 });
    expect(await keepsFirstFiles(lake)).toBe(false);
  });
});
