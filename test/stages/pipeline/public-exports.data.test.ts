import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SilverLake, TestLake, uploadOf } from '../../support/lake.js';
import { expectedFigures, noPublicData, publicFile } from '../../support/public-data.js';

async function figuresOf(paths, queries) {
  const needsGold = Object.values(queries).some((sql) => sql.includes('gold_'));
  const lake = needsGold ? new TestLake() : new SilverLake();
  await lake.run(paths.map((path) => uploadOf(publicFile(path))));
  const figures = {};
  for (const [name, sql] of Object.entries(queries)) {
    const rows = await lake.values(sql);
    figures[name] = rows[0]?.length === 1 ? rows[0][0] : Object.fromEntries(rows);
  }
  return figures;
}

const SALES = 'SELECT count(*) FROM silver_sales';
const ROWS = 'SELECT count(*) FROM bronze_sales';
const REVENUE = 'SELECT sum(revenue) FROM silver_sales';
const revenueBy = (key) => `SELECT ${key}, sum(revenue) FROM silver_sales GROUP BY 1`;

describe.skipIf(noPublicData)('public exports, with no settings (set BASKETLAKE_DATA to run)', () => {
  it.each(['bom-day-first.csv.gz', 'cr-line-ends.csv.gz', 'semicolon-decimal-comma.csv.gz', 'shopify-orders.csv'])(
    '%s gives its figures',
    async (name) => {
      const figures = await figuresOf([`exports/${name}`], {
        sales: SALES,
        returns: 'SELECT count(*) FROM silver_returns',
        revenue: REVENUE,
        revenue_2011_03: 'SELECT sum(revenue) FROM gold_monthly_sales WHERE year = 2011 AND month = 3',
      });
      expect(figures).toEqual({ revenue_2011_03: null, ...expectedFigures().exports[name] });
    },
  );

  it('Global Superstore gives its figures', async () => {
    const figures = await figuresOf(['exports/global-superstore.csv.gz'], {
      rows: SALES,
      revenue: REVENUE,
      by_priority: revenueBy('priority'),
      by_ship_method: revenueBy('ship_method'),
      by_year: revenueBy('year(ordered_at)'),
    });
    expect(figures).toEqual(expectedFigures()['global-superstore']);
  });

  it("ShopVista's daily order items give their rows, quantity and revenue", async () => {
    const folder = 'shopvista/order_items/landing';
    const { rows, sales, quantity, revenue_by_currency } = expectedFigures().shopvista;
    const figures = await figuresOf(
      readdirSync(publicFile(folder)).map((name) => `${folder}/${name}`),
      {
        rows: ROWS,
        sales: SALES,
        quantity: 'SELECT CAST(sum(quantity) AS BIGINT) FROM silver_sales',
        revenue_by_currency: revenueBy('currency'),
      },
    );
    expect(figures).toEqual({ rows, sales, quantity, revenue_by_currency });
  });
});
