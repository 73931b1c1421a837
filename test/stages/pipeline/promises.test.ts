import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { POLICY_NAMES } from '../../../lib/config/policies.js';
import { liveFiles } from '../../../lib/lake/iceberg/read.js';
import { localWarehouse } from '../../../lib/lake/local/local-lake.js';
import { silverSales } from '../../../lib/tables/silver/tables.js';
import { csv } from '../../support/exports.js';
import { lakeOf, TestLake, uploadOf } from '../../support/lake.js';

const oneOf = (...values) => fc.constantFrom(...values);

const row = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.record({
      order: oneOf('1', '1', '2', 'C3', ''),
      sku: oneOf('A', 'A', 'B'),
      name: oneOf('Apron', '', 'two\r\nlines', '"Bowl", 5"', 'Café'),
      quantity: oneOf(1, 1, 1, -1, 0, 'x'),
      at: oneOf('2024-01-31 23:59:59', '2024-01-31 23:59:59', '2024-02-01', '13/03/2024', 'never'),
      price: oneOf('2.50', '2.50', '0', '0.00125'),
      customer: oneOf('7', '8', ''),
    }),
  },
  {
    weight: 1,
    arbitrary: oneOf('too,short', '9,A,"unclosed,1,2024-02-01,1,7,France', '9,A,5" nail,1,2024-02-01,1,7,France'),
  },
);
const rows = fc.array(row, { minLength: 15, maxLength: 40 }).map((some) => [...some, ...some.slice(0, 4)]);
const policy = oneOf(...POLICY_NAMES);
// About half the rows are unreadable on purpose, which would otherwise refuse their file.
const config = { minBaskets: 1, maxUnreadable: 1 };

describe("the lake's promises", () => {
  it('accounts for every bronze row once, in sales, returns or rejects', async () => {
    await fc.assert(
      fc.asyncProperty(rows, rows, policy, async (a, b, policy) => {
        const lake = await lakeOf({ 'a.csv': csv(a) }, { ...config, policy, chunkMiB: 0.001 });
        await lake.load({ 'b.csv': csv(b) });
        const bronze = await lake.values('SELECT _source_file, _line FROM bronze_sales ORDER BY ALL');
        const silver = ['sales', 'returns', 'rejects'].map((table) => `SELECT source_file, line FROM silver_${table}`);
        expect(bronze).toHaveLength(a.length + b.length);
        expect(await lake.values(`${silver.join(' UNION ALL ')} ORDER BY ALL`)).toEqual(bronze);
        expect(
          await lake.values(
            'SELECT bronze_rows, sales_rows + return_rows + rejected_rows FROM ops_files ORDER BY source_file',
          ),
        ).toEqual([
          [a.length, a.length],
          [b.length, b.length],
        ]);
      }),
      { numRuns: 6 },
    );
  });

  it('gives the same tables at any chunk size and batch size', async () => {
    await fc.assert(
      fc.asyncProperty(rows, policy, fc.integer({ min: 50, max: 600 }), async (some, policy, chunkBytes) => {
        const files = { 'a.csv': csv(some) };
        const whole = await lakeOf(files, { ...config, policy });
        const cut = await lakeOf(files, { ...config, policy, chunkMiB: chunkBytes / 2 ** 20, silverBatchRows: 6 });
        const bronze = 'SELECT * EXCLUDE (_ingested_at) FROM bronze_sales ORDER BY _line';
        expect(await cut.query(bronze)).toEqual(await whole.query(bronze));
        expect(await cut.contents()).toEqual(await whole.contents());
      }),
      { numRuns: 6 },
    );
  });

  it('gives the same tables in whatever order and how often the uploads are processed', async () => {
    const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
    await fc.assert(
      fc.asyncProperty(rows, rows, policy, order, async (a, b, policy, order) => {
        const [together, apart] = [new TestLake({ ...config, policy }), new TestLake({ ...config, policy })];
        const uploads = [a, b, a.slice(5), a].map((some, index) => uploadOf(together.file(`${index}.csv`, csv(some))));
        await together.run(uploads);
        for (const index of order) await apart.run([uploads[index]]);
        expect(await apart.contents()).toEqual(await together.contents());
      }),
      { numRuns: 4 },
    );
  });

  it('rewrites only the months that a new file touches', async () => {
    const lake = await lakeOf({ 'a.csv': csv([{ at: '2024-01-05' }, { at: '2024-02-05' }]) });
    const keys = async () => (await liveFiles(localWarehouse(lake.folder), silverSales)).map(({ key }) => key).sort();
    const [january, february] = await keys();
    await lake.load({ 'b.csv': csv([{ at: '2024-02-06' }]) });
    expect(await keys()).toEqual([january, expect.not.stringMatching(february)]);
  });

  it.each(['bronze_sales', 'silver_returns', 'gold_customers', 'gold_rules', 'ops_runs'])(
    'finishes in the next run what a failed commit of %s left',
    async (failing) => {
      const [first, second] = [
        csv([{}, { at: 'never' }]),
        csv([{ order: 2, sku: 'B' }, { order: 2 }, { order: 'C1' }, 'short']),
      ];
      const lake = await lakeOf({ 'a.csv': first }, config);
      const wrap = (real) => ({
        ...real,
        catalog: {
          current: (table) => real.catalog.current(table),
          commit: (table, ...rest) =>
            table.name === failing ? Promise.reject(new Error('cut')) : real.catalog.commit(table, ...rest),
        },
      });
      await expect(lake.run([uploadOf(lake.file('b.csv', second))], {}, { wrap })).rejects.toThrow('cut');
      await lake.run([]);
      expect(await lake.contents()).toEqual(
        await (await lakeOf({ 'a.csv': first, 'b.csv': second }, config)).contents(),
      );
    },
  );
});
