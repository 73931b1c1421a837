import { beforeAll, describe, expect, it } from 'vitest';
import { dashboardOf, noBrowser, Tab } from '../support/browser.js';
import { cli } from '../support/cli.js';
import { lakeOf } from '../support/lake.js';

/** Of 200 orders, 40 have pasta and sauce, 10 only pasta, 10 only sauce, and 140 a mug. Seven mugs come back. */
function sales() {
  const line = (order, sku, category, quantity = 1) =>
    `${order},${sku},${sku},${quantity},2025-03-03 10:00:00,2.00,France,${category}`;
  const lines = Array.from({ length: 200 }, (_, order) => [
    order < 50 && line(order + 1, 'Penne', 'Pasta'),
    order >= 10 && order < 60 && line(order + 1, 'Pesto', 'Sauce'),
    order >= 60 && line(order + 1, 'Mug', 'Tableware'),
  ]);
  const header = 'Invoice,StockCode,Description,Quantity,InvoiceDate,Price,Country,Category';
  return [header, ...lines.flat().filter(Boolean), line('C900', 'Mug', 'Tableware', -7)].join('\n');
}

const REVIEWS = `sku,review,stars
Mug,"Awful, chipped rim",1
Mug,Chipped rim. A bad mug,2
Mug,Lovely,5
Penne,Great,4`;

describe.skipIf(noBrowser)('the dashboard of a shop with reviews and categories', () => {
  let file = '';
  beforeAll(async () => {
    const lake = await lakeOf({ 'sales.csv': sales(), 'reviews.csv': REVIEWS });
    const result = await cli(['models', '--lake', lake.folder]);
    expect(result, result.stderr).toMatchObject({ code: 0 });
    ({ file } = await dashboardOf(lake));
  });

  it("shows each product's complaints beside its return rate, the highest rate first", async () => {
    const tab = await Tab.open(file, { page: 'products' });
    const rows = await tab.csv('What reviews say');
    const figures = rows.map((row) => [row[0], Number(row[2]), row[3], Number(row.at(-3)), Number(row.at(-2))]);
    expect(figures).toEqual([
      ['Mug', 7 / 140, 'chipped rim', 3, expect.closeTo(8 / 3)],
      ['Penne', 0, '', 1, 4],
    ]);

    await tab.go({ page: 'products', category: 'Pasta' });
    expect(await tab.csv('What reviews say')).toEqual([expect.arrayContaining(['Penne'])]);
    await tab.go({ page: 'product', sku: 'Mug' });
    expect(await tab.csv('What reviews say')).toEqual([rows[0]]);
  });

  it('shows the rules between categories', async () => {
    const tab = await Tab.open(file, { page: 'baskets' });
    const rules = await tab.csv('Categories bought together');
    const measures = [40, 40 / 200, 40 / 50, 40 / 50 / (50 / 200)].map((value) => expect.closeTo(value));
    expect(rules.map(([given, then, ...rest]) => [given, then, ...rest.slice(0, 4).map(Number)]).sort()).toEqual([
      ['Pasta', 'Sauce', ...measures],
      ['Sauce', 'Pasta', ...measures],
    ]);
    expect(await tab.panel('Categories bought together').innerText()).toMatch(
      /80% of orders with (Pasta|Sauce) also have (Sauce|Pasta), 3.2 times the usual rate/,
    );
  });

  it('says once that a model was skipped', async () => {
    const tab = await Tab.open(file, { page: 'outlook' });
    expect(await tab.text()).toMatch(/Churn Skipped: /);
  });
});
