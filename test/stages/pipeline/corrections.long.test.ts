import { describe, expect, it } from 'vitest';
import { liveFiles } from '../../../lib/lake/iceberg/read.js';
import { localWarehouse } from '../../../lib/lake/local/local-lake.js';
import { goldFactSales } from '../../../lib/tables/gold/fact-sales.js';
import { silverSales } from '../../../lib/tables/silver/tables.js';
import { cli } from '../../support/cli.js';
import { csv, HEADER } from '../../support/exports.js';
import { items, wholeShop } from '../../support/feeds.js';
import { lakeOf, SilverLake, silverLakeOf } from '../../support/lake.js';

const sales = (lake) =>
  lake.values('SELECT order_id, line_number, month(ordered_at), revenue FROM gold_fact_sales ORDER BY ALL');

describe('a line key', () => {
  const first = items([
    '1,1,A,1,10.00,2024-01-31,c,GBP',
    '1,2,B,1,5.00,2024-01-31,c,GBP',
    '2,1,A,1,7.00,2024-03-01,c,GBP',
  ]);

  it('lets a later upload correct a line into another month, cancel one, and be retracted', async () => {
    const lake = await lakeOf({ 'first.csv': first });
    const march = async () =>
      (await liveFiles(localWarehouse(lake.folder), goldFactSales)).find(({ key }) => key.includes('2024-03')).key;
    const before = await lake.contents();
    const untouched = await march();

    await lake.load({ 'fix.csv': items(['1,1,A,2,10.00,2024-02-01,c,GBP', '1,2,B,0,5.00,2024-02-01,c,GBP']) });
    expect(await sales(lake)).toEqual([
      ['1', '1', 2, '20.0000'],
      ['2', '1', 3, '7.0000'],
    ]);
    expect(await lake.values('SELECT source_file, reason FROM silver_rejects ORDER BY ALL')).toEqual([
      ['first.csv', 'superseded'],
      ['first.csv', 'superseded'],
      ['fix.csv', 'zero_quantity'],
    ]);
    expect(await march()).toBe(untouched);

    expect(await cli(['retract', 'fix.csv', '--lake', lake.folder])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('fix.csv is retracted'),
    });
    expect(await lake.contents()).toEqual(before);
    expect(await lake.values('SELECT DISTINCT _source_file FROM bronze_sales')).toEqual([['first.csv']]);
  });

  it.each(['exclude', 'keep'])(
    'leaves one row where a file repeats it, set to %s duplicates, and a return beside it',
    async (duplicate) => {
      const a = '1,1,A,1,10.00,2024-01-31,c,GBP';
      const b = '1,1,A,1,11.00,2024-02-01,c,GBP';
      const lake = await silverLakeOf(
        { 'batch.csv': items([a, b, a, '1,1,A,-1,10.00,2024-01-31,c,GBP']) },
        { cleaning: { duplicate } },
      );
      expect(await sales(lake)).toEqual([['1', '1', 1, '10.0000']]);
      expect(await lake.values('SELECT amount FROM silver_returns')).toEqual([['10.0000']]);
    },
  );
});

describe('a file with no line key', () => {
  it('gets a warning where it restates a known order, and none where it only overlaps or extends one', async () => {
    const lake = await silverLakeOf({ 'a.csv': csv([{}, { order: 2 }]) });
    await lake.load({ 'b.csv': csv([{}, { sku: 'B' }]), 'c.csv': csv([{ order: 2, quantity: 3 }]) });
    expect(await lake.values('SELECT source_file, message FROM ops_files WHERE message IS NOT NULL')).toEqual([
      ['c.csv', expect.stringMatching(/1 order .*order "2".*wholeOrders/)],
    ]);
  });
});

describe('retract', () => {
  it('asks which of several files with one name, takes an id, and lets the file come back', async () => {
    const lake = await silverLakeOf({ 'orders.csv': csv([{}]) });
    const [{ id }] = (await lake.load({ 'orders.csv': csv([{ order: 2 }]) })).admissions;
    const retract = (name) => cli(['retract', name, '--lake', lake.folder]);
    expect(await retract('orders.csv')).toMatchObject({ code: 1, stderr: expect.stringContaining(id) });
    expect(await retract('other.csv')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('has no file "other.csv"'),
    });
    await retract(id);
    await retract('orders.csv');
    expect(
      await lake.values('SELECT count(*) FROM bronze_sales UNION ALL SELECT count(*) FROM gold_monthly_sales'),
    ).toEqual([[0], [0]]);
    await lake.load({ 'again.csv': csv([{ order: 2 }]) });
    expect(await lake.values('SELECT source_file, order_id FROM silver_sales')).toEqual([['again.csv', '2']]);
  });
});

describe('a retracted file', () => {
  it('no longer settles the dates of others', async () => {
    const lake = new SilverLake();
    const [{ id }] = (await lake.load({ 'a.csv': csv([{ at: '13/02/2024' }]) })).admissions;
    await lake.run([], {}, { retract: [id] });
    await lake.load({ 'b.csv': csv([{ at: '01/02/2024' }]) });
    expect(await lake.values('SELECT status FROM ops_files ORDER BY source_file')).toEqual([
      ['retracted'],
      ['waiting'],
    ]);
  });
});

describe('a changed mapping', () => {
  it('gives, from bronze alone, the lake that it would have given from the start', async () => {
    const files = {
      'a.csv': csv(
        [{ net: '2.00', paid: '13/04/2024' }, 'short,row', { order: 2, net: '3.00', paid: '01/05/2024' }],
        `${HEADER},Net,"Paid ""on"""`,
      ),
      'b.csv': csv([{ order: 3 }]),
    };
    const columns = { unit_price: 'Net', ordered_at: 'Paid "on"' };
    const lake = await lakeOf(files);
    const original = await lake.contents();
    expect((await lake.load({}, { columns })).notes).toEqual([
      expect.stringContaining('a.csv: its columns are mapped anew'),
    ]);
    const fresh = await lakeOf(files, { columns });
    const bronze = 'SELECT * EXCLUDE (_ingested_at) FROM bronze_sales ORDER BY ALL';
    expect([await lake.contents(), await lake.query(bronze)]).toEqual([
      await fresh.contents(),
      await fresh.query(bronze),
    ]);
    await lake.load({});
    expect(await lake.contents()).toEqual(original);
  });
});

describe('a month too large for one step', () => {
  it('is split by order, and gives the same tables with every feed and with corrections', async () => {
    const later = {
      'later.csv': items([
        '1,2,B,3,4.00,2024-03-01 10:00:00,c1,GBP',
        ',1,A,1,1,never,c1,GBP',
        '7,1,A,1,1,2024-03-02,c1,GBP',
      ]),
    };
    const whole = await lakeOf({ ...wholeShop(), ...later });
    const split = await lakeOf(wholeShop(), { silverBatchRows: 2 });
    await split.load(later);
    expect(await split.contents()).toEqual(await whole.contents());
    const files = async (lake) => (await liveFiles(localWarehouse(lake.folder), silverSales)).length;
    expect(await files(split)).toBeGreaterThan(await files(whole));
  });
});
