import { type DayRange, FILTER_DIMENSIONS, type FilterDimension, hasSeveralValues } from '../data.js';
import { distinct, moneyPer, sum } from './aggregate.js';
import { addMonths, firstDayOf, lastDayOf, monthOf, rangeLabel, yearOf, yearRange } from './calendar.js';
import { ALL, type Selection, trimToData } from './selection.js';

/** Sales are money, or units if the files have no prices. A count is missing where the file cannot give it exactly. */
export interface Totals {
  readonly sales: number;
  readonly netSales: number;
  readonly orders: number | undefined;
  readonly customers: number | undefined;
  /** Sales divided by orders. */
  readonly averageOrder: number | undefined;
}

export function totalsOf(selection: Selection): Totals {
  const { orders } = selection.data.facts;
  const rows = selection.rows('orders');
  const sales = sum(rows, selection.measureOf('orders'));
  const counts = selection.hasSummedMonths
    ? precomputedCounts(selection)
    : { orders: distinct(rows, orders.order), customers: distinct(rows, orders.customer) };
  const average = (count: number): number | undefined => (selection.hasPrices ? moneyPer(sales, count) : sales / count);
  return {
    sales,
    netSales: sales - sum(selection.rows('returns'), selection.measureOf('returns')),
    orders: counts?.orders,
    customers: counts?.customers,
    averageOrder: counts?.orders ? average(counts.orders) : undefined,
  };
}

/** Looks up the counts that SQL made. They exist only for all dates and for single whole years. */
function precomputedCounts({ data, filter }: Selection): { orders: number; customers: number } | undefined {
  const hasAllSalesOf = (range: DayRange): boolean => {
    const [first, last] = trimToData(range, data.sold, data.strayDays);
    return filter.from <= first && filter.to >= last;
  };
  const year = yearOf(monthOf(filter.from));
  const isAll = filter.isAllDates || hasAllSalesOf([-Infinity, Infinity]);
  const isYear = yearOf(monthOf(filter.to)) === year && hasAllSalesOf(yearRange(year));
  if (!isAll && !isYear) return undefined;

  const chosenName = (dimension: FilterDimension): string | null | undefined => {
    const isOnlyValue = filter[dimension] > 0 && !hasSeveralValues(data.names, dimension);
    return filter[dimension] === ALL || isOnlyValue ? null : data.names[dimension][filter[dimension]];
  };
  const found = data.distinctCounts.find(
    (count) =>
      count.year === (isAll ? null : year) &&
      count.currency === data.names.currency[filter.currency] &&
      FILTER_DIMENSIONS.every((dimension) => count[dimension] === chosenName(dimension)),
  );
  return found ?? { orders: 0, customers: 0 };
}

export interface Comparison {
  readonly now: Totals;
  readonly before: Totals;
  /** Names the periods that are compared. */
  readonly label: string;
}

/**
 * Compares the chosen dates with as many days or months just before them, or with the year before. If the lake does not
 * reach back that far, it compares the last 365, 30 or 7 of the chosen days with as many days before those.
 */
export function compare(selection: Selection, isYearChosen: boolean): Comparison | undefined {
  const { sold, detail } = selection.data;
  const { from } = selection.filter;
  const to = Math.min(selection.filter.to, sold[1]);
  if (from > to) return undefined;
  const splitsSummedMonth = (day: number): boolean =>
    day < (detail.dailyFrom ?? -Infinity) && day !== firstDayOf(monthOf(day));
  const canTotal = ([first, last]: DayRange): boolean =>
    first >= sold[0] && !splitsSummedMonth(first) && !splitsSummedMonth(last + 1);
  const comparison = (now: DayRange, before: DayRange, label: string): Comparison => ({
    now: totalsOf(selection.withDates(now)),
    before: totalsOf(selection.withDates(before)),
    label,
  });

  const monthsBack = (count: number): DayRange => [addMonths(from, -count), addMonths(to, -count)];
  const isWholeMonths = from === firstDayOf(monthOf(from)) && (to === lastDayOf(monthOf(to)) || to === sold[1]);
  let earlier = daysBefore([from, to]);
  if (isYearChosen) earlier = monthsBack(12);
  else if (isWholeMonths) earlier = monthsBack(monthOf(to) - monthOf(from) + 1);
  if (canTotal(earlier)) return comparison([from, to], earlier, `against ${rangeLabel(...earlier)}`);

  for (const days of [365, 30, 7]) {
    const latest: DayRange = [to - days + 1, to];
    if (latest[0] >= from && canTotal(daysBefore(latest))) {
      return comparison(latest, daysBefore(latest), `in the last ${days} days, against the ${days} before`);
    }
  }
  return undefined;
}

/** The range of the same length that ends the day before this one starts. */
function daysBefore([first, last]: DayRange): DayRange {
  const length = last - first + 1;
  return [first - length, last - length];
}
