import { expect, it } from 'vitest';
import { dashboardOf, noBrowser, Tab } from '../../support/browser.js';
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
  expect((await tab.csv('Valuable customers at risk')).map((row) => row.slice(0, 4))).toEqual(
    await asText(
      'SELECT customer_id, net_revenue, outlook.orders, churn_probability FROM gold_customer_outlook AS outlook JOIN gold_customers USING (customer_id, currency) WHERE churn_probability >= 0.5 ORDER BY 2 DESC, 1 LIMIT 2000',
    ),
  );
  expect((await tab.csv('Prices to check'))[0]).toContain('900001');
  expect(await tab.text()).toMatch(/High value.*Hit rate \d+%/s);
  expect(await tab.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
