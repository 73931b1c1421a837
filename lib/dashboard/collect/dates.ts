import { type DayCount, tradingRange } from '../../common/stray-days.js';
import { type LakeReader, readRows } from '../../query/reader.js';
import type { Dashboard } from '../data.js';
import { dayNumber } from './fact-sql.js';

type Dates = Pick<Dashboard, 'sold' | 'span' | 'strayDays'>;

/** Returns undefined if the lake has no sales. */
export async function readDates(reader: LakeReader): Promise<Dates | undefined> {
  const ordersByDay = (table: string, time: string): Promise<DayCount[]> =>
    readRows(reader, `SELECT ${dayNumber(time)} AS day, count(DISTINCT order_key) AS orders FROM ${table} GROUP BY 1`);
  return datesOf(
    await ordersByDay('silver_sales', 'ordered_at'),
    await ordersByDay('gold_fact_returns', 'returned_at'),
  );
}

/** The range of sales comes from the sales alone, as it does for the models. Returns can only widen the default range. */
export function datesOf(sales: readonly DayCount[], returns: readonly DayCount[]): Dates | undefined {
  const sold = tradingRange(sales);
  if (!sold) return undefined;
  const ordersByDay = new Map<number, number>();
  const usualSales = sales.filter(({ day }) => day >= sold.first && day <= sold.last);
  for (const { day, orders } of [...usualSales, ...returns]) ordersByDay.set(day, (ordersByDay.get(day) ?? 0) + orders);
  const both = tradingRange([...ordersByDay].map(([day, orders]) => ({ day, orders }))) ?? sold;
  const first = Math.min(sold.first, both.first);
  const last = Math.max(sold.last, both.last);
  const strays = [...sold.strays, ...returns.filter(({ day }) => day < first || day > last)];
  return {
    sold: [sold.first, sold.last],
    span: [first, last],
    strayDays: [...new Set(strays.map(({ day }) => day))].sort((a, b) => a - b),
  };
}
