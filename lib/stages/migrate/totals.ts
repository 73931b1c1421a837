import { openTables } from '../../lake/iceberg/read.js';
import type { Lake } from '../../lake/ports.js';
import type { CurrencyTotals } from '../../ledger/migration.js';
import { goldMonthlySales } from '../../tables/gold/monthly-sales.js';

/** The lake's totals as its users see them. The table has a row a month, so this is cheap however large the lake is. */
export function readGoldTotals(lake: Lake): Promise<CurrencyTotals[]> {
  return lake.engine.session(async (sql) => {
    await openTables(lake, sql, [goldMonthlySales]);
    return sql.rows<CurrencyTotals>(`
      SELECT
        currency,
        sum(revenue) AS revenue,
        sum(revenue - net_revenue) AS "returns",
        sum(net_revenue) AS net,
        CAST(sum(orders) AS BIGINT) AS orders
      FROM gold_monthly_sales
      GROUP BY currency
      ORDER BY currency`);
  });
}
