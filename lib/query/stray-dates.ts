import { tradingRange } from '../common/stray-days.js';
import { counted } from '../common/text.js';
import type { Message } from '../tables/ops/file-messages.js';
import { type LakeReader, readRows } from './reader.js';

const DAY_MS = 86_400_000;
const DATES_NAMED = 3;

/** A stray day is over 180 days from the shop's trading days, so its month is at least this far from any of theirs. */
const LEAST_GAP_IN_MONTHS = 5;

interface StrayDay {
  readonly source_file: string;
  /** As `2052-03-24`. */
  readonly order_date: string;
  readonly orders: number;
  readonly first_line: number;
}

/** A warning for each file with orders whose dates are far from all the others. */
export async function strayDateWarnings(reader: LakeReader): Promise<Message[]> {
  if (!(await hasLongGap(reader))) return [];
  const days = await readRows<{ order_date: string; orders: number }>(
    reader,
    'SELECT CAST(ordered_at AS DATE) AS order_date, count(DISTINCT order_key) AS orders FROM silver_sales GROUP BY 1',
  );
  const range = tradingRange(days.map(({ order_date, orders }) => ({ day: Date.parse(order_date) / DAY_MS, orders })));
  if (!range || range.strays.length === 0) return [];

  const first = isoDate(range.first);
  const last = isoDate(range.last);
  const strays = await readRows<StrayDay>(
    reader,
    `SELECT source_file, CAST(ordered_at AS DATE) AS order_date, count(DISTINCT order_key) AS orders, min(line) AS first_line
    FROM silver_sales
    WHERE ordered_at < TIMESTAMP '${first} 00:00:00' OR ordered_at >= TIMESTAMP '${isoDate(range.last + 1)} 00:00:00'
    GROUP BY 1, 2 ORDER BY 1, 2`,
  );
  return [...new Set(strays.map(({ source_file }) => source_file))].map((file) => {
    const own = strays.filter(({ source_file }) => source_file === file);
    return { level: 'warning', code: 'stray_dates', file, message: describeStrays(own, first, last) };
  });
}

/** Gold's months are a few rows, and rule out stray dates in the usual case, so that silver is not scanned. */
async function hasLongGap(reader: LakeReader): Promise<boolean> {
  const months = await readRows<{ month_number: number }>(
    reader,
    'SELECT DISTINCT year * 12 + month AS month_number FROM gold_monthly_sales WHERE orders > 0 ORDER BY 1',
  );
  return months.some(
    ({ month_number }, index) =>
      month_number - (months[index - 1]?.month_number ?? month_number) >= LEAST_GAP_IN_MONTHS,
  );
}

function isoDate(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

function describeStrays(strays: readonly StrayDay[], first: string, last: string): string {
  const orders = strays.reduce((sum, stray) => sum + stray.orders, 0);
  const named = strays.slice(0, DATES_NAMED).map(({ order_date, first_line }) => `${order_date} (line ${first_line})`);
  const more = strays.length > DATES_NAMED ? ` and ${counted(strays.length - DATES_NAMED, 'other day')}` : '';
  return (
    `it has ${counted(orders, 'order')} dated ${named.join(', ')}${more}, far from the lake's other orders (${first} to ` +
    `${last}). Such orders count in the totals, but do not set "today" for the models or the dashboard. If a date is ` +
    'wrong, retract the file, fix it and load it again.'
  );
}
