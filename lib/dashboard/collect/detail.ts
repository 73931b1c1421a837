import { type LakeReader, readRows } from '../../query/reader.js';
import type { Detail, DistinctCount } from '../data.js';
import { firstDayOf } from '../figures/calendar.js';
import { factQueries, monthNumber } from './fact-sql.js';

/** Of the rows that a file may hold by day, this share again goes to products by month. */
const MONTHLY_SHARE = 0.3;
const MOST_PRODUCTS = 100_000;

/** How many of the leading counts fit in a budget. */
function fitting(counts: readonly { readonly cells: number }[], budget: number): number {
  let left = budget;
  const over = counts.findIndex(({ cells }) => {
    left -= cells;
    return left < 0;
  });
  return over < 0 ? counts.length : over;
}

/** Keeps the file bounded: names the best sellers that fit, and holds by day the latest months that fit. */
export async function planDetail(reader: LakeReader, lines: string, maxRows: number): Promise<Detail> {
  const products = await readRows<{ cells: number }>(
    reader,
    `${lines},
    monthly AS (
      SELECT place, ${monthNumber('moved_at')} AS month, country, currency FROM sold
      UNION SELECT place, ${monthNumber('moved_at')}, country, currency FROM returned
    )
    SELECT count(*) AS cells FROM monthly WHERE place <= ${MOST_PRODUCTS + 1} GROUP BY place ORDER BY place`,
  );
  const listed = Math.min(fitting(products, maxRows * MONTHLY_SHARE), MOST_PRODUCTS);
  const listedProducts = listed < products.length ? listed : undefined;

  const days = Object.values(factQueries({ listedProducts })).map(({ rows }) => `SELECT day FROM (${rows}) AS fact`);
  const months = await readRows<{ month: number; cells: number }>(
    reader,
    `${lines},
    days AS (SELECT DATE '1970-01-01' + day * INTERVAL '1' DAY AS moment FROM (${days.join(' UNION ALL ')}) AS facts)
    SELECT ${monthNumber('moment')} AS month, count(*) AS cells FROM days GROUP BY 1 ORDER BY 1 DESC`,
  );
  const lastSummed = months[fitting(months, maxRows)];
  return { listedProducts, dailyFrom: lastSummed && firstDayOf(lastSummed.month + 1) };
}

/** Orders and customers under every filter but that on dates. */
export function readDistinctCounts(reader: LakeReader, lines: string): Promise<DistinctCount[]> {
  return readRows(
    reader,
    `${lines}
    SELECT currency, year, country, category, count(DISTINCT order_key) AS orders, count(DISTINCT customer) AS customers
    FROM (SELECT *, year(moved_at) AS year FROM sold) AS dated
    GROUP BY currency, CUBE (year, country, category) ORDER BY 1, 2, 3, 4`,
  );
}
