import { expect, it } from 'vitest';
import { dashboardOf, noBrowser, Tab } from '../../support/browser.js';
import { cli } from '../../support/cli.js';
import { laterSales, trained } from './sample-lake.js';

it.skipIf(noBrowser)('shows the models of the sample shop in the dashboard', async () => {
  const lake = await trained(laterSales);
  const tab = await Tab.open(
    (await dashboardOf(lake)).file,
    { page: 'outlook' },
    { viewport: { width: 360, height: 800 } },
  );
  const asText = async (sql) => (await lake.values(sql)).map((row) => row.map(String));
  expect((await tab.csv('The next 12 weeks')).map((row) => row.slice(0, 4))).toEqual(
    await asText('SELECT week, revenue, revenue_low, revenue_high FROM gold_forecasts WHERE sku IS NULL ORDER BY 1'),
  );
  expect((await tab.csv('Prices to check'))[0]).toContain('900001');
  expect(await tab.text()).toMatch(/High value.*Hit rate \d+%/s);
  expect(await tab.text()).toContain('The models are older than the data: they know the sales up to 9 Sep 2025');
  const width = () => tab.page.evaluate(() => document.documentElement.scrollWidth);
  expect(await width()).toBe(360);

  await tab.go({ page: 'actions' });
  const winBack = await tab.csv('Customers to win back');
  expect(winBack.map((row) => row.slice(0, 2))).toEqual(
    await asText(`
      SELECT customer_id, savable_spend FROM gold_customer_outlook WHERE churn_probability >= 0.5 AND NOT is_long_gone
      ORDER BY savable_spend DESC, orders DESC, customer_id`),
  );
  const [customer] = winBack[0];
  const offers = (
    await asText(`SELECT sku FROM gold_customer_recommendations WHERE customer_id = '${customer}' ORDER BY rank`)
  ).flat();
  expect(offers).toHaveLength(10);
  expect(winBack[0].slice(7, -1).filter((_, column) => column % 2)).toEqual(offers);
  expect((await tab.csv('What to reorder')).map((row) => [row[0], row.at(-1)])).toEqual(
    await asText('SELECT sku, reorder_point FROM gold_reorders ORDER BY lead_demand DESC, sku'),
  );
  expect(await width()).toBe(360);
  const hidden = (boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth);
  expect(await tab.panel('What to reorder').locator('.scroll').evaluateAll(hidden)).toEqual([0]);

  await tab.go({ page: 'customer', customer });
  expect((await tab.csv('Next offers')).map(([sku]) => sku)).toEqual(offers);
  expect((await tab.cards()).slice(2)).toEqual(
    (
      await asText(`
        SELECT segment, churn_probability, expected_spend
        FROM gold_customer_outlook JOIN gold_customer_segments USING (customer_id) WHERE customer_id = '${customer}'`)
    )[0],
  );

  await tab.go({ page: 'product', sku: 'TW1001' });
  const recommended = JSON.parse(
    (await cli(['recommend', 'TW1001', '--limit', '10', '--json', '--lake', lake.folder])).stdout,
  );
  expect(recommended).not.toEqual([]);
  expect((await tab.csv('What to offer with it')).map((row) => [row[0], Number(row.at(-1))])).toEqual(
    recommended.map(({ consequent, score }) => [consequent, score]),
  );
  expect((await tab.csv('The next 12 weeks')).map(([week, units]) => [week, Number(units)])).toEqual(
    (await lake.values(`SELECT week, units FROM gold_forecasts WHERE sku = 'TW1001' ORDER BY 1`)).map(
      ([week, units]) => [week, expect.closeTo(units, 0.9)],
    ),
  );
});
