// A mistyped year (2052 for 2025) or a placeholder (1900, 1970) puts a few orders far from all the others. Those orders
// are loaded, but they must not decide where the shop's history starts or which day counts as "today".

export interface DayCount {
  /** Days since 1970-01-01. */
  readonly day: number;
  readonly orders: number;
}

export interface TradingRange<Day extends DayCount> {
  /** The first day that is not stray. */
  readonly first: number;
  /** The last day that is not stray. */
  readonly last: number;
  /** The days before `first` and after `last`, in order. Usually there are none. */
  readonly strays: readonly Day[];
}

/** Stray days hold at most this share of all orders, taken together. */
const MAX_STRAY_SHARE = 0.2;
/** A period with orders on more days than this is real trade, unless it is `IMPLAUSIBLE_GAP` away. */
const MAX_STRAY_DAYS = 7;
/** With orders on fewer days than this, we cannot tell how long a gap is normal for the shop. */
const MIN_DAYS_OF_EVIDENCE = 5;

/** A gap of up to this many days is always normal. A longer one starts a new period. */
const NORMAL_GAP = 180;
/** A shop with under a year of history may be seasonal, so a gap of up to this many days is normal for it. */
const SEASONAL_GAP = 400;
/** Ten years. */
const IMPLAUSIBLE_GAP = 3653;
const YEAR = 365;

/** Days with no gap between them that is longer than `NORMAL_GAP`. */
interface Period {
  readonly first: number;
  last: number;
  days: number;
  orders: number;
}

/**
 * Finds the range of days in which the shop traded, and the few days that lie far outside it.
 *
 * The range starts as the busiest period, and grows to take in every period that is large, long or near. What is left
 * is stray. A day between two periods of trade is never stray, since it moves neither end of the range.
 *
 * @param counts One entry for each day that has orders, in any order.
 * @returns `undefined` if there are no days.
 */
export function tradingRange<Day extends DayCount>(counts: readonly Day[]): TradingRange<Day> | undefined {
  const days = counts.toSorted((a, b) => a.day - b.day);
  const periods = splitIntoPeriods(days);
  const [busiest] = periods.toSorted((a, b) => b.orders - a.orders);
  if (!busiest) return undefined;

  const maxStrayOrders = MAX_STRAY_SHARE * totalOrders(days);
  let { first, last } = busiest;
  const isInRange = ({ day }: DayCount): boolean => day >= first && day <= last;
  for (;;) {
    const normalGap = longestNormalGap(days.filter(isInRange));
    const trade = periods.find((period) => {
      const gap = Math.max(first - period.last, period.first - last);
      if (gap <= 0) return false;
      const isLong = period.days > MAX_STRAY_DAYS && gap <= IMPLAUSIBLE_GAP;
      return gap <= normalGap || isLong || period.orders > maxStrayOrders;
    });
    if (!trade) break;
    first = Math.min(first, trade.first);
    last = Math.max(last, trade.last);
  }

  const strays = days.filter((day) => !isInRange(day));
  if (totalOrders(strays) <= maxStrayOrders) return { first, last, strays };
  // So many orders are not a few mistakes: the shop's dates are spread widely.
  return { first: days[0]?.day ?? first, last: days.at(-1)?.day ?? last, strays: [] };
}

function splitIntoPeriods(sortedDays: readonly DayCount[]): Period[] {
  const periods: Period[] = [];
  for (const { day, orders } of sortedDays) {
    const current = periods.at(-1);
    if (current && day - current.last <= NORMAL_GAP) {
      current.last = day;
      current.days += 1;
      current.orders += orders;
    } else {
      periods.push({ first: day, last: day, days: 1, orders });
    }
  }
  return periods;
}

/** The longest gap that would be no surprise for a shop with this history: twice the longest that it has had. */
function longestNormalGap(sortedDays: readonly DayCount[]): number {
  if (sortedDays.length < MIN_DAYS_OF_EVIDENCE) return IMPLAUSIBLE_GAP;
  const gaps = sortedDays.map(({ day }, index) => day - (sortedDays[index - 1]?.day ?? day));
  const span = gaps.reduce((sum, gap) => sum + gap);
  const longest = gaps.reduce((most, gap) => Math.max(most, gap));
  return Math.min(Math.max(2 * longest, span < YEAR ? SEASONAL_GAP : NORMAL_GAP), IMPLAUSIBLE_GAP);
}

function totalOrders(days: readonly DayCount[]): number {
  return days.reduce((sum, { orders }) => sum + orders, 0);
}
