import { describe, expect, it } from 'vitest';
import { parseSettings } from '../../../lib/config/schema.js';
import { DuckDbEngine } from '../../../lib/lake/duckdb/engine.js';
import { churn, segments } from '../../../lib/stages/train/customers.js';
import { demand, revenue } from '../../../lib/stages/train/forecasts.js';
import { SalesHistory } from '../../../lib/stages/train/history.js';
import { prices } from '../../../lib/stages/train/prices.js';
import { recommendations } from '../../../lib/stages/train/recommendations.js';
import { tempFolder } from '../../support/folders.js';

/** Two orders of two lines on each of the 364 days from Monday 2024-01-01. Every line is one unit at 10. */
const SALES = {
  order_id: 'CAST(i // 2 AS VARCHAR)',
  order_key: 'CAST(i // 2 AS VARCHAR)',
  ordered_at: "TIMESTAMP '2024-01-01 10:00:00' + to_days(CAST(i // 4 AS INTEGER))",
  sku: "'P' || i % 6",
  description: "'Product'",
  quantity: '1',
  measure: 'CAST(NULL AS DECIMAL(18, 4))',
  unit_price: '10',
  revenue: 'CAST(10 AS DECIMAL(18, 4))',
  currency: "'EUR'",
  customer_id: "'C' || (i // 2) * (i // 2) % 397",
  is_customer_guessed: 'false',
  country: "'France'",
  source_file: "'sales.csv'",
  file_id: "'f'",
  line: 'i + 2',
};
const NO_PRICE = { unit_price: 'CAST(NULL AS DECIMAL(18, 4))', revenue: 'CAST(0 AS DECIMAL(18, 4))' };

/** Opens the history of `SALES` with some columns replaced. `i` is the number of the row. */
async function withHistory(columns, use) {
  const engine = await DuckDbEngine.open(tempFolder());
  const select = Object.entries({ ...SALES, ...columns }).map(([name, value]) => `${value} AS ${name}`);
  return engine
    .session(async (sql) => {
      await sql.run(`CREATE TABLE silver_sales AS SELECT ${select} FROM range(4 * 364) AS numbers(i)`);
      const history = await SalesHistory.open(sql, parseSettings({}), undefined);
      const predict = async (model, list = '*') =>
        sql.rows(`SELECT ${list} FROM (${(await model.train(history)).rows})`);
      return use(history, predict);
    })
    .finally(() => engine.close());
}

const dayOf = (date) => Date.parse(date) / 86_400_000;

describe('the models', () => {
  it('take neither their first day nor today from stray dates', async () => {
    const ordered_at = `CASE i // 2 WHEN 100 THEN '1970-01-01' WHEN 200 THEN '2052-03-24' ELSE ${SALES.ordered_at} END`;
    await withHistory({ ordered_at }, async ({ summary }, predict) => {
      expect(summary).toMatchObject({ first: dayOf('2024-01-01'), until: dayOf('2024-12-30') });
      // 7 days of 4 lines at 10.
      expect(await predict(revenue, 'min(week) AS week, round(max(revenue::DOUBLE), -1) AS revenue')).toEqual([
        { week: '2024-12-30', revenue: 280 },
      ]);
    });
  });

  it('count orders by their key, where a till reuses its numbers', async () => {
    await withHistory({ order_id: 'CAST(i // 2 % 2 AS VARCHAR)' }, async (history) => {
      expect(new Set((await history.productLines()).lines.order).size).toBe(728);
      expect((await history.buyers()).orders.at).toHaveLength(728);
    });
  });

  it('work without prices, but for those that need them', async () => {
    await withHistory(NO_PRICE, async (_, predict) => {
      for (const model of [revenue, prices]) await expect(predict(model)).rejects.toThrow('it needs prices');
      expect(await predict(demand, 'count(*) AS n')).toEqual([{ n: 6 * 12 }]);
      expect(await predict(recommendations, 'count(DISTINCT sku) AS n')).toEqual([{ n: 6 }]);
      expect(await predict(segments, 'DISTINCT monetary_score')).toEqual([{ monetary_score: 1 }]);
      expect(await predict(churn, 'DISTINCT expected_spend, churn_probability BETWEEN 0 AND 1 AS valid')).toEqual([
        { expected_spend: '0.0000', valid: true },
      ]);
    });
  });

  it('take an order with no items for no product', async () => {
    await withHistory({ sku: "'Not Available'" }, async (_, predict) => {
      for (const model of [demand, prices, recommendations]) {
        await expect(predict(model)).rejects.toThrow('it needs products');
      }
      expect(await predict(revenue)).toHaveLength(12);
    });
  });

  it('flag a wrong price once, and not a weighed line or one without a price', async () => {
    const columns = {
      measure: 'CASE i WHEN 700 THEN 0.1 WHEN 706 THEN 3.5 END',
      unit_price: 'CASE WHEN i <> 800 THEN 10 END',
      revenue:
        'CAST(CASE i WHEN 700 THEN 1 WHEN 706 THEN 35 WHEN 800 THEN 0 WHEN 900 THEN 100 ELSE 10 END AS DECIMAL(18, 4))',
      // The items of an order share a line, as nested items do.
      line: 'i // 2',
    };
    await withHistory(columns, async (_, predict) => {
      expect(await predict(prices, 'order_id, revenue, expected_revenue')).toEqual([
        { order_id: '450', revenue: '100.0000', expected_revenue: '10.0000' },
      ]);
    });
  });
});
