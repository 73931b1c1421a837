import type { DayRange } from '../data.js';
import { cached } from './cache.js';
import { addMonths, firstDayOf, lastDayOf, monthOf, rangeLabel, weekdayOf } from './calendar.js';
import type { Selection } from './selection.js';

const WEEKS_OF_HABIT = 8;
/** 52 weeks, so that the same weekdays are compared. */
const YEAR_DAYS = 364;

/**
 * The latest week from Monday to Sunday that the sales cover. A shop that never sells on Sundays has a whole week on
 * Saturday night. Returns undefined if there is no such week yet.
 */
export const latestWholeWeek = cached(({ sold: [first, last], facts }): DayRange | undefined => {
  const monday = last - weekdayOf(last);
  const habitFrom = monday - 7 * WEEKS_OF_HABIT;
  const sellsLaterInWeek = facts.orders.day.some(
    (day) => day >= habitFrom && day < monday && weekdayOf(day) > weekdayOf(last),
  );
  const isOver = weekdayOf(last) === 6 || (first <= monday - 14 && !sellsLaterInWeek);
  const start = isOver ? monday : monday - 7;
  return start >= first ? [start, start + 6] : undefined;
});

export interface Comparison {
  readonly kind: 'previous' | 'lastYear';
  /** The same filters, on the earlier dates. */
  readonly before: Selection;
  /** Names the earlier dates. */
  readonly label: string;
}

/** Whether a range is whole months, of which the last may end with the sales. */
function isWholeMonths([from, to]: DayRange, lastSale: number): boolean {
  return to - from >= 7 && from === firstDayOf(monthOf(from)) && (to === lastDayOf(monthOf(to)) || to === lastSale);
}

/** Moves a range by its own length, in months if it is whole months. Up to a week moves by a week, to keep the weekdays. */
export function stepped([from, to]: DayRange, steps: number, lastSale: number): DayRange {
  if (isWholeMonths([from, to], lastSale)) {
    const months = steps * (monthOf(to) - monthOf(from) + 1);
    return [addMonths(from, months), addMonths(to, months)];
  }
  const days = steps * Math.max(to - from + 1, 7);
  return [from + days, to + days];
}

/**
 * The period before the chosen dates, and the same period a year earlier, as far as the lake reaches back. A year that
 * was chosen as such is compared only with the year before.
 */
export function comparisonsOf(selection: Selection, isYearChosen = false): Comparison[] {
  const { sold, detail } = selection.data;
  const { from, isAllDates } = selection.filter;
  const to = Math.min(selection.filter.to, sold[1]);
  if (isAllDates || from > to) return [];
  const lastYear: DayRange =
    isYearChosen || isWholeMonths([from, to], sold[1])
      ? [addMonths(from, -12), addMonths(to, -12)]
      : [from - YEAR_DAYS, to - YEAR_DAYS];
  const previous = isYearChosen ? lastYear : stepped([from, to], -1, sold[1]);

  const splitsSummedMonth = (day: number): boolean =>
    day < (detail.dailyFrom ?? -Infinity) && day !== firstDayOf(monthOf(day));
  const comparison = (kind: Comparison['kind'], [first, last]: DayRange): Comparison[] =>
    first >= sold[0] && last < from && !splitsSummedMonth(first) && !splitsSummedMonth(last + 1)
      ? [{ kind, before: selection.withDates([first, last]), label: rangeLabel(first, last) }]
      : [];
  return [
    ...(previous[0] === lastYear[0] ? [] : comparison('previous', previous)),
    ...comparison('lastYear', lastYear),
  ];
}
