import { identifier } from '../../lake/sql.js';
import { type LakeReader, readRows } from '../../query/reader.js';
import { NO_TEXT, NOT_AVAILABLE } from '../../tables/sql/fragments.js';
import {
  type Detail,
  type DistinctCount,
  type Facts,
  FILTER_DIMENSIONS,
  hasSeveralValues,
  type Names,
} from '../data.js';
import { dateOf, firstDayOf } from '../figures/calendar.js';
import type { Dictionary } from './dictionary.js';
import { factQueries, monthNumber } from './fact-sql.js';
import { type EncodedFacts, type FactSource, readFacts } from './facts.js';

/** The budget for product rows in summed months, as a share of the budget for daily rows. */
const MONTHLY_SHARE = 0.3;
/** A lake with up to this many sold lines for each allowed row may fit, since lines are summed into rows. */
const LINES_TO_TRY = 1.5;
const MAX_PRODUCTS = 100_000;

/** An order counts as a row, and each of its categories after the first as half a row, since it has only four columns. */
function rowsIn({ orders, orderCategories, products, returns }: Facts): number {
  return (orders.day.length + orderCategories.category.length) / 2 + products.day.length + returns.day.length;
}

/** How many entries from the start of the list fit in a budget of rows. */
function countThatFit(counts: readonly { readonly cells: number }[], budget: number): number {
  let left = budget;
  const over = counts.findIndex(({ cells }) => {
    left -= cells;
    return left < 0;
  });
  return over < 0 ? counts.length : over;
}

/**
 * Reads the facts in as much detail as `maxRows` allows. Planning the detail costs as much as reading it, so a lake that
 * may well fit is read whole first.
 */
export async function readFactsWithin(reader: LakeReader, source: FactSource, maxRows: number): Promise<EncodedFacts> {
  const [sold] = await readRows<{ lines: number }>(reader, 'SELECT count(*) AS lines FROM silver_sales');
  if ((sold?.lines ?? 0) <= maxRows * LINES_TO_TRY && source.catalogue.products.length <= MAX_PRODUCTS) {
    const whole = await readFacts(reader, source, {});
    if (rowsIn(whole.facts) <= maxRows) return whole;
  }
  return readFacts(reader, source, await planDetail(reader, source.lines, maxRows));
}

/** The customers with daily rows who also bought in a summed month. The page would otherwise take them for new ones. */
export async function readEarlierCustomers(
  reader: LakeReader,
  { dailyFrom }: Detail,
  customers: Dictionary,
): Promise<number[]> {
  if (dailyFrom === undefined) return [];
  const start = `TIMESTAMP '${dateOf(dailyFrom)} 00:00:00'`;
  const rows = await readRows<{ customer_id: string }>(
    reader,
    `SELECT customer_id FROM gold_fact_sales WHERE customer_id <> ${NOT_AVAILABLE}
    GROUP BY 1 HAVING min(ordered_at) < ${start} AND max(ordered_at) >= ${start}`,
  );
  return rows.map(({ customer_id }) => customers.indexOf(customer_id)).sort((a, b) => a - b);
}

/** Keeps the file's size bounded: chooses how many best sellers get a name, and how many recent months keep daily rows. */
async function planDetail(reader: LakeReader, lines: string, maxRows: number): Promise<Detail> {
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

  // The rows are counted as `rowsIn` counts them, but in halves.
  const { orders, ...others } = factQueries({ listedProducts });
  const days = [
    `SELECT day, count(*) + 1 AS halves FROM (${orders.select}) AS fact GROUP BY ${orders.keys.map(identifier).join(', ')}`,
    ...Object.values(others).map(({ select }) => `SELECT day, 2 FROM (${select}) AS fact`),
  ];
  const months = await readRows<{ month: number; cells: number }>(
    reader,
    `${lines},
    days AS (SELECT DATE '1970-01-01' + day * INTERVAL '1' DAY AS moment, halves FROM (${days.join(' UNION ALL ')}) AS facts)
    SELECT ${monthNumber('moment')} AS month, sum(halves) AS cells FROM days GROUP BY 1 ORDER BY 1 DESC`,
  );
  const lastSummed = months[countThatFit(months, 2 * maxRows)];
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
