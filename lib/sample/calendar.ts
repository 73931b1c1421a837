import { itemAt } from '../common/lists.js';
import { draw, subkey, weighted } from '../common/random.js';
import { demand } from './seasons.js';

export interface Day {
  /** Days since the shop's first day. */
  readonly index: number;
  readonly date: string;
  /** 0 for the first year, 1 for the second. */
  readonly year: number;
  /** In months: 0 on 1 January, 11.5 in the middle of December. */
  readonly timeOfYear: number;
  /** 0 is Sunday, and 6 is Saturday. */
  readonly weekday: number;
}

export interface Moment {
  readonly day: Day;
  readonly time: string;
}

const FIRST_YEAR = 2024;
const GROWTH_OVER_BOTH_YEARS = 0.26;
// Relative sales by weekday from Sunday, by hour from midnight, and on some days of the year.
const WEEKDAY_TRADE = [1.12, 1.15, 1.08, 1.03, 1, 0.86, 0.76];
const HOURLY_TRADE = [8, 4, 2, 1, 1, 3, 10, 24, 42, 58, 70, 76, 84, 80, 68, 63, 62, 64, 72, 86, 96, 82, 50, 22];
const QUIET_DAYS = new Map([
  ['12-22', 0.7],
  ['12-23', 0.5],
  ['12-24', 0.35],
  ['12-25', 0.15],
  ['12-31', 0.6],
  ['01-01', 0.6],
]);

export const DAYS: readonly Day[] = Array.from({ length: 366 + 365 }, (_, index) => {
  const day = new Date(Date.UTC(FIRST_YEAR, 0, 1 + index));
  const daysInMonth = new Date(Date.UTC(day.getUTCFullYear(), day.getUTCMonth() + 1, 0)).getUTCDate();
  return {
    index,
    date: day.toISOString().slice(0, 10),
    year: day.getUTCFullYear() - FIRST_YEAR,
    timeOfYear: day.getUTCMonth() + (day.getUTCDate() - 1) / daysInMonth,
    weekday: day.getUTCDay(),
  };
});

/** Whether the day is from Black Friday, which follows November's fourth Thursday, to the Monday after it. */
export function isBlackFridayWeekend(day: Day): boolean {
  const sinceFriday = (day.weekday + 2) % 7;
  const friday = DAYS[day.index - sinceFriday]?.date.slice(5) ?? '';
  return sinceFriday <= 3 && friday >= '11-23' && friday <= '11-29';
}

function tradeOn(day: Day, key: number): number {
  const growth = 1 + (GROWTH_OVER_BOTH_YEARS * day.index) / DAYS.length;
  const occasion = isBlackFridayWeekend(day) ? 1.6 : (QUIET_DAYS.get(day.date.slice(5)) ?? 1);
  const weeklyNoise = 0.92 + 0.16 * draw(subkey(key, 0), Math.floor(day.index / 7));
  const dailyNoise = 0.85 + 0.3 * draw(subkey(key, 1), day.index);
  return (
    demand('shop', day.timeOfYear) * itemAt(WEEKDAY_TRADE, day.weekday) * growth * occasion * weeklyNoise * dailyNoise
  );
}

/**
 * Returns a function from a share of the two years' sales to the moment at which that share has been sold. Giving each
 * row the moment for its position in the file puts the rows in time order, and covers both years with any number of
 * rows.
 */
export function shopClock(key: number): (share: number) => Moment {
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  const timeAt = weighted(
    HOURLY_TRADE.flatMap((weight, hour) =>
      Array.from({ length: 60 }, (_, minute) => [`${twoDigits(hour)}:${twoDigits(minute)}:00`, weight] as const),
    ),
  );
  let total = 0;
  const spanAt = weighted(
    DAYS.map((day) => {
      const span = { day, start: total, trade: tradeOn(day, key) };
      total += span.trade;
      return [span, span.trade] as const;
    }),
  );
  return (share) => {
    const { day, start, trade } = spanAt(share);
    return { day, time: timeAt((share * total - start) / trade) };
  };
}
