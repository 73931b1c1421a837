import type { FactName } from '../data.js';
import { distinctIn, type Grouping, type Rows, split, sumBy } from './aggregate.js';
import { type Grain, monthInYear, monthOf, type Period, periodsOf, weekdayOf } from './calendar.js';
import type { Selection } from './selection.js';

export interface Timeline {
  /** A period is partial where the filter or the end of the data cuts it. */
  readonly periods: readonly (Period & { readonly isPartial: boolean })[];
  /** The selected rows that fall within the periods. */
  rowsOf(fact: FactName): Rows;
  groupingOf(fact: FactName): Grouping;
  /** The period that holds a day. */
  indexOf(day: number): number;
}

export function timelineOf({ data, filter, inRange }: Selection, grain: Grain): Timeline {
  const { periods, indexOf } = periodsOf(filter.from, filter.to, grain);
  const from = Math.max(filter.from, data.sold[0]);
  const to = Math.min(filter.to, data.sold[1]);
  return {
    periods: periods.map((period) => ({ ...period, isPartial: period.start < from || period.end > to })),
    indexOf,
    rowsOf: (fact) => inRange.rows(fact),
    groupingOf: (fact) => {
      const { day } = data.facts[fact];
      return { size: periods.length, keyOf: (row) => indexOf(day[row]!) };
    },
  };
}

/** The grain at which the chosen dates make a readable chart. */
export function usualGrain({ filter, hasSummedMonths }: Selection): Grain {
  const days = filter.to - filter.from + 1;
  return hasSummedMonths || days > 200 ? 'month' : days > 45 ? 'week' : 'day';
}

/** Sales are money, or units if the files have no prices. */
export interface TrendPoint extends Period {
  readonly isPartial: boolean;
  readonly sales: number;
  readonly netSales: number;
  readonly orders: number | undefined;
}

export function trendOf(selection: Selection, grain: Grain): TrendPoint[] {
  const { facts, detail } = selection.data;
  const { periods, rowsOf, groupingOf } = timelineOf(selection, grain);
  const sales = sumBy(rowsOf('orders'), groupingOf('orders'), selection.measureOf('orders'));
  const returned = sumBy(rowsOf('returns'), groupingOf('returns'), selection.measureOf('returns'));
  const orders = distinctIn(split(rowsOf('orders'), groupingOf('orders')), facts.orders.order);
  return periods.map((period, index) => ({
    ...period,
    sales: sales[index]!,
    netSales: sales[index]! - returned[index]!,
    orders: period.end < (detail.dailyFrom ?? -Infinity) ? undefined : orders[index],
  }));
}

export interface Season {
  /** From 0 for January. */
  readonly month: number;
  readonly years: number;
  readonly averageSales: number;
}

/** The average sales of each calendar month. Partial months are left out, because they would lower the average. */
export function seasonsOf(months: readonly TrendPoint[]): Season[] {
  return Array.from({ length: 12 }, (_, month) => {
    const whole = months.filter(({ start, isPartial }) => !isPartial && monthInYear(monthOf(start)) === month);
    const sales = whole.reduce((sum, point) => sum + point.sales, 0);
    return { month, years: whole.length, averageSales: Math.round(sales / whole.length) };
  }).filter(({ years }) => years > 0);
}

export interface Week {
  /** Orders by weekday. */
  readonly days: readonly number[];
  /** Orders by weekday and then by hour. Undefined if the files have no time of day. */
  readonly hours: readonly (readonly number[])[] | undefined;
}

export function weekOf(selection: Selection): Week {
  const { day, hour, order } = selection.data.facts.orders;
  const rows = selection.daily.rows('orders');
  const slots = distinctIn(
    split(rows, { size: 7 * 24, keyOf: (row) => weekdayOf(day[row]!) * 24 + hour[row]! }),
    order,
  );
  const days = distinctIn(split(rows, { size: 7, keyOf: (row) => weekdayOf(day[row]!) }), order);
  const hasTimes = hour.some((value) => value !== 0);
  return { days, hours: hasTimes ? days.map((_, weekday) => slots.slice(weekday * 24, weekday * 24 + 24)) : undefined };
}
