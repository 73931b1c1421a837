import { type LakeReader, readRows } from './reader.js';

/** The totals of the whole lake in one currency. */
export interface Totals {
  readonly currency: string;
  readonly revenue: string;
  readonly returned: string;
  readonly net_revenue: string;
  /** As `2011-03`. */
  readonly first_month: string;
  readonly last_month: string;
}

export function readTotals(reader: LakeReader): Promise<Totals[]> {
  const month = `CAST(year AS VARCHAR) || '-' || lpad(CAST(month AS VARCHAR), 2, '0')`;
  return readRows(
    reader,
    `SELECT
      currency, sum(revenue) AS revenue, sum(revenue - net_revenue) AS returned, sum(net_revenue) AS net_revenue,
      min(${month}) AS first_month, max(${month}) AS last_month
    FROM gold_monthly_sales GROUP BY currency ORDER BY currency`,
  );
}
