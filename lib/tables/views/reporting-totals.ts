import { literal } from '../../lake/sql.js';
import type { View } from '../sql/definition.js';
import { MOVEMENTS } from '../sql/movements.js';

const converted = (amount: string): string =>
  `sum(CAST(CAST(${amount} AS DECIMAL(20, 4)) * rate AS DECIMAL(18, 4))) AS ${amount}`;

export const reportingTotals: View = {
  name: 'v_reporting_totals',
  grain:
    'A month in the reportingCurrency, each line at the rate of its day. Lines with no rate are left out, and counted.',
  sql: (_, { reportingCurrency }) => {
    const target = reportingCurrency ? literal(reportingCurrency) : 'CAST(NULL AS VARCHAR)';
    return `
      WITH movements AS (${MOVEMENTS}),
      periods AS (
        SELECT currency, rate, valid_from, lead(valid_from) OVER (PARTITION BY currency ORDER BY valid_from NULLS FIRST) AS valid_to
        FROM silver_rates
      ),
      rated AS (
        SELECT moved_at, revenue, net_revenue, CASE WHEN movements.currency = ${target} THEN CAST(1 AS DECIMAL(18, 8)) ELSE rate END AS rate
        FROM movements
        LEFT JOIN periods ON periods.currency = movements.currency
          AND (valid_from IS NULL OR moved_at >= valid_from) AND (valid_to IS NULL OR moved_at < valid_to)
        WHERE ${target} IS NOT NULL
      )
      SELECT
        year(moved_at) AS year, month(moved_at) AS month, ${target} AS currency,
        ${converted('revenue')}, ${converted('net_revenue')}, count(*) - count(rate) AS lines_without_rate
      FROM rated GROUP BY 1, 2`;
  },
};
