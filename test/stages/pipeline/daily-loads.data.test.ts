import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { TABLES } from '../../../lib/tables/index.js';
import { cli } from '../../support/cli.js';
import { figuresOf } from '../../support/figures.js';
import { TestLake, uploadOf } from '../../support/lake.js';
import { expectedFigures, noPublicData, publicFile } from '../../support/public-data.js';

const linesOf = (name) =>
  gunzipSync(readFileSync(publicFile(`online-retail/${name}.csv.gz`)))
    .toString('latin1')
    .split('\n')
    .filter(Boolean);
const fileOf = (header, lines) => Buffer.from(`${[header, ...lines].join('\n')}\n`, 'latin1');

/** A digest of each silver and gold table, whatever the names of the files. */
const digests = (lake) =>
  lake.values(
    TABLES.filter(({ name }) => /^(silver|gold)_/.test(name))
      .map(
        ({ name, columns }) =>
          `SELECT '${name}', count(*), sum(hash(${Object.keys(columns)
            .filter((column) => column !== 'source_file')
            .map((column) => `"${column}"`)})) FROM ${name}`,
      )
      .join(' UNION ALL '),
  );

describe.skipIf(noPublicData)('the public data in many files (set BASKETLAKE_DATA to run)', () => {
  it('gives every ShopVista figure from one command, and the same tables in instalments with the master data last', async () => {
    const whole = new TestLake();
    expect(await cli(['run', publicFile('shopvista'), '--lake', whole.folder])).toMatchObject({
      code: 0,
      // Five of its refunds are of orders from before its first day of items.
      stderr: expect.stringMatching(
        /^warning: order_returns\S*: the order or the product of 5 refunds is not in the lake.*\n$/,
      ),
    });
    const one = async (sql) => (await whole.values(sql))[0][0];
    expect({
      rows: await one('SELECT count(*) FROM bronze_sales'),
      sales: await one('SELECT count(*) FROM gold_fact_sales'),
      quantity: await one('SELECT sum(quantity) FROM gold_fact_sales'),
      products: await one('SELECT count(*) FROM silver_products'),
      revenue_by_currency: Object.fromEntries(
        await whole.values('SELECT currency, sum(revenue) FROM gold_fact_sales GROUP BY 1'),
      ),
      quantity_by_category: Object.fromEntries(
        await whole.values('SELECT category, sum(quantity) FROM v_sales_by_category GROUP BY 1'),
      ),
    }).toEqual(expectedFigures().shopvista);

    const paths = readdirSync(publicFile('shopvista'), { recursive: true })
      .filter((name) => name.includes('.csv'))
      .sort();
    const of = (pattern) =>
      paths.filter((name) => pattern.test(name)).map((name) => uploadOf(join(publicFile('shopvista'), name)));
    const days = of(/^order_items/);
    const instalments = new TestLake();
    for (const uploads of [
      of(/^order_(ret|ship)/),
      days.slice(0, 1),
      days.slice(1, 2),
      days.slice(2, 31),
      days.slice(31, 32),
      days.slice(32),
      of(/^(?!order_)/),
    ]) {
      await instalments.run(uploads);
    }
    expect(await digests(instalments)).toEqual(await digests(whole));
  });

  it('gives the figures of Online Retail from its 305 days', async () => {
    const [header, ...lines] = linesOf('online-retail');
    const days = new Map();
    for (const line of lines) {
      const [, day] = /,(\d+\/\d+\/\d{4}) /.exec(line);
      if (!days.has(day)) days.set(day, []);
      days.get(day).push(line);
    }
    expect(days.size).toBe(305);
    const lake = new TestLake();
    await lake.load(
      Object.fromEntries([...days].map(([day, own]) => [`${day.replaceAll('/', '-')}.csv`, fileOf(header, own)])),
    );
    expect(await figuresOf((sql) => lake.values(sql))).toEqual(expectedFigures()['online-retail'].standard);
  });

  it('gives the sales, returns and rules of Online Retail II from its two overlapping sheets', async () => {
    const [header, ...lines] = linesOf('online-retail-ii');
    const lake = new TestLake();
    await lake.load({ 'first.csv': fileOf(header, lines.slice(0, 525_461)) });
    await lake.load({ 'second.csv': fileOf(header, lines.slice(525_461)) });
    const { excluded: _, ...expected } = expectedFigures()['online-retail-ii'].standard;
    expect(await figuresOf((sql) => lake.values(sql))).toMatchObject(expected);
  });
});
