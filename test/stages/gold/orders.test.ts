import { beforeAll, describe, expect, it } from 'vitest';
import { chainLake } from './chain.js';

const GBP = "WHERE currency = 'GBP'";

describe('gold, for a chain of stores', () => {
  let lake = null;
  beforeAll(async () => {
    lake = await chainLake();
  });

  const rows = (query) => lake.values(`SELECT ${query} ORDER BY ALL`);

  it('sums each store by month, with a refund in the month of the refund', async () => {
    expect(
      await rows(
        `store, year, month, revenue, net_revenue, orders, customers, average_order_value FROM gold_store_sales ${GBP}`,
      ),
    ).toEqual([
      ['North', 2024, 3, '35.0000', '35.0000', 2, 2, '17.5000'],
      ['North', 2024, 4, '20.0000', '15.0000', 1, 1, '20.0000'],
      ['North', 2052, 3, '10.0000', '10.0000', 1, 1, '10.0000'],
      ['Not Available', 2024, 4, '110.0000', '110.0000', 2, 1, '55.0000'],
      ['South', 2024, 3, '30.0000', '30.0000', 1, 1, '30.0000'],
      ['South', 2024, 4, '12.0000', '12.0000', 2, 2, '6.0000'],
    ]);
  });

  it.each([
    'store, revenue, orders FROM v_sales_by_store WHERE',
    'store, sum(revenue), count(DISTINCT sale_order_key) FROM v_movements GROUP BY store, currency HAVING',
    'store, sum(revenue), count(DISTINCT order_key) FROM v_sales_lines GROUP BY store, currency HAVING',
  ])('has the stores in %s', async (query) => {
    expect(await rows(`${query} currency = 'GBP'`)).toEqual([
      ['North', '65.0000', 4],
      ['Not Available', '110.0000', 2],
      ['South', '42.0000', 3],
    ]);
  });

  it.each(['gold_monthly_sales', 'gold_country_sales', 'v_all_time_totals', 'v_annual_revenue', 'v_sales_by_channel'])(
    'counts two orders that share a number as two in %s',
    async (table) => {
      expect(await rows(`sum(revenue), sum(orders) FROM ${table} ${GBP}`)).toEqual([['217.0000', 9]]);
    },
  );

  it('keeps those two orders apart, each under the number that its file gives', async () => {
    expect(await rows('order_id, store, revenue FROM v_high_value_orders')).toEqual([
      ['1', 'North', '25.0000'],
      ['1', 'South', '30.0000'],
      ['6', 'Not Available', '100.0000'],
    ]);
  });

  it('spreads a refund over the products of its order, and keeps one that waits without an amount', async () => {
    expect(
      await rows(`order_id, store, sku, quantity, amount FROM gold_fact_returns WHERE order_id IN ('1', '99')`),
    ).toEqual([
      ['1', 'North', 'A', 0, '4.0000'],
      ['1', 'North', 'B', 0, '1.0000'],
      ['99', 'North', 'Not Available', null, null],
    ]);
    const refunded = `DISTINCT sales.customer_id FROM gold_fact_returns JOIN gold_fact_sales AS sales USING (order_key)`;
    expect(await rows(refunded)).toEqual([['c1']]);
  });

  it('counts an order with no items as revenue, but as no product', async () => {
    expect(await rows(`rank, sku, net_quantity, revenue, net_revenue FROM gold_top_products ${GBP}`)).toEqual([
      [1, 'A', 8, '80.0000', '76.0000'],
      [2, 'B', 6, '30.0000', '29.0000'],
      [3, 'C', 1, '7.0000', '7.0000'],
    ]);
    expect(await rows("sku, revenue FROM v_movements WHERE line_kind = 'Other'")).toEqual([
      ['Not Available', '100.0000'],
    ]);
  });

  it('has the weight of a weighed line', async () => {
    expect(await rows('sku, quantity, measure FROM gold_fact_sales WHERE measure IS NOT NULL')).toEqual([
      ['C', 1, '0.35000000'],
    ]);
  });

  it('gives a shipment to the one order with its number and day, and to neither of two', async () => {
    expect(await rows('shipment_id, store, customer_id FROM gold_fact_shipments')).toEqual([
      ['S1', null, 'Not Available'],
      ['S2', 'South', 'c3'],
    ]);
  });

  it('ranks by units and by orders where the files have no prices', async () => {
    const noPrices = "WHERE currency = 'XXX'";
    expect(await rows(`rank, sku, quantity, net_quantity FROM gold_top_products ${noPrices}`)).toEqual([
      [1, 'Fig', 6, 4],
      [2, 'Jam', 3, 3],
      [3, 'Egg', 1, 1],
    ]);
    expect(await rows(`rank, sku FROM gold_monthly_top_products ${noPrices} AND month = 3`)).toEqual([
      [1, 'Fig'],
      [2, 'Egg'],
    ]);
    expect(await rows(`rank, customer_id FROM gold_customers ${noPrices}`)).toEqual([
      [1, 'm2'],
      [2, 'm1'],
    ]);
  });
});
