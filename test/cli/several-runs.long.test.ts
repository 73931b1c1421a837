import { describe, expect, it } from 'vitest';
import { csv } from '../support/exports.js';
import { shell } from './shell.js';
import { SHOP } from './shop.js';

describe('run', () => {
  it('keeps a policy until a flag or a config changes it, and a refused call changes nothing', async () => {
    const { run, json } = shell({
      'more.csv': csv([{ order: 99 }]),
      'bad.csv': '',
      'empty.json': '{}',
      'shop.csv': SHOP,
    });
    await run('run', 'shop.csv');
    const sales = async () => (await json('SELECT count(*) AS n FROM silver_sales'))[0].n;
    expect((await run('rebuild', '--policy', 'as-invoiced')).stdout).toContain(
      'Loaded shop.csv under the as-invoiced policy',
    );
    await run('run', 'more.csv');
    await run('run', 'bad.csv', '--policy', 'standard');
    expect(await sales()).toBe(15);
    expect((await run('run', 'more.csv', '--config', 'empty.json')).stderr).toContain('rebuilt from bronze');
    expect(await sales()).toBe(14);
  });

  it('says what a later file takes from an earlier one, and checks both against their own totals', async () => {
    const till = (price) =>
      `Order ID,Line Number,Order Date,SKU,Quantity,Unit Price,Line Total\n1,1,2025-03-14,RUG,2,${price},${2 * price}\n`;
    const { run } = shell({ 'a.csv': till(300), 'b.csv': till(3) });
    expect((await run('run', 'a.csv')).stdout).toContain("Agrees with the file's Line Total on 1 of 1 line.");
    const { stdout, stderr, code } = await run('run', 'b.csv');
    expect([code, stderr]).toEqual([0, expect.stringContaining("warning: the lake's revenue fell by 594.00")]);
    expect(stdout).toMatch(/1 +row of a\.csv, worth 600\.00, now set aside as superseded/);
    expect((await run('status')).stdout).toMatch(/set aside as superseded, worth 600\.00.*Agrees with .* Line Total/s);
  });

  it('lets two runs at once take turns', async () => {
    const { run, json } = shell({ 'a.csv': csv([{ order: 1 }]), 'b.csv': csv([{ order: 2 }]) });
    const results = await Promise.all([run('run', 'a.csv'), run('run', 'b.csv')]);
    expect(results.map(({ code }) => code)).toEqual([0, 0]);
    expect(await json('SELECT orders FROM gold_monthly_sales')).toEqual([{ orders: 2 }]);
  });
});
