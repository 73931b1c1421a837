import { beforeAll, describe, expect, it } from 'vitest';
import { breakdown, returnsBy } from '../../lib/dashboard/figures/breakdown.js';
import { dateOf, lastDayOf, monthOf, parseDate, WEEKDAYS } from '../../lib/dashboard/figures/calendar.js';
import { comparisonsOf } from '../../lib/dashboard/figures/comparison.js';
import { customersOf } from '../../lib/dashboard/figures/customers.js';
import { decimal } from '../../lib/dashboard/figures/format.js';
import { monthLeaders } from '../../lib/dashboard/figures/month-leaders.js';
import { productsOf } from '../../lib/dashboard/figures/products.js';
import { trendOf, weekOf } from '../../lib/dashboard/figures/time.js';
import { totalsOf } from '../../lib/dashboard/figures/totals.js';
import { waterfallByCustomer, waterfallByDriver } from '../../lib/dashboard/figures/waterfall.js';
import { cardsOf, dataOf, PANEL_SQL, select, shopLake, textRows, totalsInSql } from './shop.js';

/** Each panel's figures, with the columns of its query in `PANEL_SQL`. */
const PANELS = {
  months: (selection) =>
    trendOf(selection, 'month')
      .filter(({ orders }) => orders > 0)
      .map(({ sales, orders }) => [decimal(sales), orders]),
  hours: (selection) =>
    weekOf(selection)
      .hours.flatMap((day, weekday) => day.map((orders, hour) => [WEEKDAYS[weekday], hour, orders]))
      .filter(([, , orders]) => orders > 0),
  products: (selection) =>
    productsOf(selection)
      .filter(({ quantity }) => quantity > 0)
      .map(({ sku, quantity, revenue, netRevenue, profit, netProfit, salesTier, profitTier }) => [
        sku,
        quantity,
        ...[revenue, netRevenue, selection.filter.isNet ? netProfit : profit].map(decimal),
        salesTier,
        profitTier,
      ]),
  leaders: (selection) =>
    monthLeaders(selection).flatMap(({ leaders }) =>
      leaders.map(({ sku, sales }, index) => [index + 1, sku, decimal(sales)]),
    ),
  customers: (selection) => customersOf(selection).map(({ id, sales, orders }) => [id, decimal(sales), orders]),
  methods: (selection) =>
    breakdown(selection, 'method').map(({ name, sales, orders }) => [name, decimal(sales), orders]),
  categories: (selection) =>
    breakdown(selection, 'category')
      .filter(({ orders }) => orders > 0)
      .map(({ name, sales, orders, customers }) => [name, decimal(sales), orders, customers])
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  returns: (selection) =>
    returnsBy(selection, 'product').map(({ index, returned, quantity }) => [
      selection.data.names.product[index],
      decimal(returned),
      quantity,
    ]),
};

let lake = null;
beforeAll(async () => {
  lake = await shopLake(8000);
});

describe("the dashboard's figures", () => {
  let data = null;
  beforeAll(async () => {
    data = await dataOf(lake);
  });

  it.each([
    {},
    { year: '2025' },
    { year: '2025', basis: 'gross' },
    { from: '2024-03-09', to: '2024-11-20', country: 'Germany' },
    { year: '2024', category: 'Tableware', country: 'United Kingdom' },
    { currency: 'EUR' },
    { currency: 'EUR', from: '2025-03-01', category: 'Music' },
  ])("equal the lake's under %j", async (address) => {
    const selection = select(data, address);
    expect(cardsOf(selection)).toEqual(await totalsInSql(lake, address));
    for (const [panel, sql] of Object.entries(PANEL_SQL)) {
      const rows = PANELS[panel](selection).map((row) => row.map(String));
      expect(rows, panel).toEqual(await textRows(lake, address, sql));
    }
  });

  it('split the change of each month as v_revenue_change does', async () => {
    const months = await lake.values(`FROM v_revenue_change WHERE currency = 'GBP' AND year = 2025 ORDER BY month`);
    expect(months).toHaveLength(12);
    for (const [, , month, before, now, , ...parts] of months) {
      const from = `2025-${String(month).padStart(2, '0')}-01`;
      const selection = select(data, { from, to: dateOf(lastDayOf(monthOf(parseDate(from)))) });
      const [comparison] = comparisonsOf(selection);
      const [drivers, groups] = [waterfallByDriver, waterfallByCustomer].map((split) =>
        split(comparison.before, selection),
      );
      const amounts = [
        drivers.before,
        drivers.now,
        ...[...drivers.parts, ...groups.parts.slice(0, -1)].map(({ amount }) => amount),
      ];
      expect(amounts.map(decimal), from).toEqual([before, now, ...parts].map(String));
    }
  });
});

describe('the figures of a lake that does not fit in the file', () => {
  const MAX_ROWS = 3000;
  let data = null;
  beforeAll(async () => {
    data = await dataOf(lake, MAX_ROWS);
  });

  it('come from no more daily rows than allowed', () => {
    const { orders, orderCategories, products, returns } = data.facts;
    const daily = (days) => [...days].filter((day) => day >= data.detail.dailyFrom).length;
    const laterCategories = daily(orderCategories.orderRow.map((row) => orders.day[row])) - daily(orders.day);
    const rows = daily(orders.day) + laterCategories / 2 + daily(products.day) + daily(returns.day);
    expect(laterCategories).toBeGreaterThan(0);
    expect(rows).toBeGreaterThan(MAX_ROWS / 2);
    expect(rows).toBeLessThanOrEqual(MAX_ROWS);
  });

  it.each([
    {},
    { year: '2024', country: 'Germany' },
    { year: '2025', category: 'Tableware' },
    { from: '2025-12-03' },
    { currency: 'EUR' },
    { store: 'Not Available' },
  ])('are exact under %j', async (address) => {
    expect(cardsOf(select(data, address))).toEqual(await totalsInSql(lake, address));
  });

  it('widen dates to the summed months, and give no count that they cannot know', async () => {
    const selection = select(data, { from: '2024-03-09', to: '2024-05-02' });
    const [revenue, net] = await totalsInSql(lake, { from: '2024-03-01', to: '2024-05-31' });
    const { sales, netSales, ...counts } = totalsOf(selection);
    expect([selection.filter.from, selection.filter.to].map(dateOf)).toEqual(['2024-03-01', '2024-05-31']);
    expect([sales, netSales].map(decimal)).toEqual([revenue, net]);
    expect(Object.values(counts)).toEqual([undefined, undefined, undefined]);
  });

  it('do not take a customer of a summed month for a new one', async () => {
    const groupsIn = (some) => {
      const selection = select(some, { from: '2025-12-01', to: '2025-12-31' });
      return waterfallByCustomer(comparisonsOf(selection)[0].before, selection);
    };
    expect(data.earlierCustomers.length).toBeGreaterThan(0);
    expect(groupsIn(data)).toEqual(groupsIn(await dataOf(lake)));
  });

  it('rank the named products by their whole sales', async () => {
    const products = productsOf(select(data));
    const revenues = new Map(await textRows(lake, {}, 'SELECT sku, sum(revenue) FROM sales GROUP BY 1'));
    expect(products.length).toBeGreaterThan(5);
    expect(products.map(({ revenue }) => decimal(revenue))).toEqual(products.map(({ sku }) => revenues.get(sku)));
  });
});
