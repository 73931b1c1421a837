import { type LakeReader, readRows } from '../../query/reader.js';
import { NO_TEXT } from '../../tables/sql/fragments.js';
import { type Detail, type DistinctCount, FILTER_DIMENSIONS, hasSeveralValues, type Names } from '../data.js';
import { firstDayOf } from '../figures/calendar.js';
import { factQueries, monthNumber } from './fact-sql.js';

/** The budget for product rows in summed months, as a share of the budget for daily rows. */
const MONTHLY_SHARE = 0.3;
const MAX_PRODUCTS = 100_000;

/** How many entries from the start of the list fit in a budget of rows. */
function countThatFit(counts: readonly { readonly cells: number }[], budget: number): number {
  let left = budget;
  const over = counts.findIndex(({ cells }) => {
    left -= cells;
    return left < 0;
  });
  return over < 0 ? counts.length : over;
}

/** Keeps the file's size bounded: chooses how many best sellers get a name, and how many recent months keep daily rows. */
export async function planDetail(reader: LakeReader, lines: string, maxRows: number): Promise<Detail> {
  const products = await readRows<{ cells: number }>(
    reader,
    `${lines},
    monthly AS (
      SELECT product_rank, ${monthNumber('moved_at')} AS month, store, country, currency FROM sold
      UNION SELECT product_rank, ${monthNumber('moved_at')}, store, country, currency FROM returned
    )
    SELECT count(*) AS cells FROM monthly WHERE product_rank <= ${MAX_PRODUCTS + 1} GROUP BY product_rank ORDER BY product_rank`,
  );
  const listed = Math.min(countThatFit(products, maxRows * MONTHLY_SHARE), MAX_PRODUCTS);
  const listedProducts = listed < products.length ? listed : undefined;

  const days = Object.values(factQueries({ listedProducts })).map(
    ({ select }) => `SELECT day FROM (${select}) AS fact`,
  );
  const months = await readRows<{ month: number; cells: number }>(
    reader,
    `${lines},
    days AS (SELECT DATE '1970-01-01' + day * INTERVAL '1' DAY AS moment FROM (${days.join(' UNION ALL ')}) AS facts)
    SELECT ${monthNumber('moment')} AS month, count(*) AS cells FROM days GROUP BY 1 ORDER BY 1 DESC`,
  );
  const lastSummed = months[countThatFit(months, maxRows)];
  return { listedProducts, dailyFrom: lastSummed && firstDayOf(lastSummed.month + 1) };
}

/**
 * Counts orders and customers for each year and for all dates, under every combination of the other filters. Each
 * dimension doubles the work, so one with a single value is left out: choosing that value is the same as choosing all.
 */
export function readDistinctCounts(reader: LakeReader, lines: string, names: Names): Promise<DistinctCount[]> {
  const varying = FILTER_DIMENSIONS.filter((dimension) => hasSeveralValues(names, dimension));
  const columns = FILTER_DIMENSIONS.map((name) => (varying.includes(name) ? name : `${NO_TEXT} AS ${name}`));
  const groups = ['year', ...varying].join(', ');
  return readRows(
    reader,
    `${lines}
    SELECT currency, year, ${columns.join(', ')}, count(DISTINCT order_key) AS orders, count(DISTINCT customer) AS customers
    FROM (SELECT *, year(moved_at) AS year FROM sold) AS dated
    GROUP BY currency, CUBE (${groups}) ORDER BY currency, ${groups}`,
  );
}
