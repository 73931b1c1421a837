import { cheapest, indexes, mean, median, quantiles, sum } from '../stats.js';

const HORIZON = 12;
const YEAR = 52;
/** The weeks that a level is taken from, and the origins that the settings are chosen on. */
const MEMORY = 26;
const BASELINE_WEEKS = 8;

/** Whole weeks, all series from the same one. */
export interface Series {
  readonly totals: Float64Array;
  /** Each week's largest order. */
  readonly largest: Float64Array;
}

/** Gives a series' next weeks from those before an origin. */
export type Forecaster = (series: number, origin: number) => number[];

export function recentMean(all: readonly Series[]): Forecaster {
  return (series, origin) =>
    Array(HORIZON).fill(mean(all[series]!.totals.subarray(Math.max(origin - BASELINE_WEEKS, 0), origin)));
}

/** A series up to an origin, and its seasons from `MEMORY` weeks before the origin to `HORIZON` after. */
interface View {
  readonly recent: Float64Array;
  readonly shopSeason: readonly number[];
  readonly ownSeason: readonly number[];
}

/** No order counts for more than a few times the usual largest of a week. */
function withoutGiants({ totals, largest }: Series, origin: number): Float64Array {
  const cap = 4 * median(largest.subarray(Math.max(origin - YEAR, 0), origin).filter((size) => size > 0));
  return totals.slice(0, origin).map((total, week) => total - Math.max(largest[week]! - cap || 0, 0));
}

/** Each week of the view against the same of a year before, smoothed over `reach` weeks each way. NaN where unknown. */
function seasonOf(past: Float64Array, reach: number): number[] {
  const first = past.findIndex((value) => value > 0);
  const usual = mean(past.subarray(Math.max(past.length - YEAR, first)));
  return indexes(MEMORY + HORIZON).map((step) => {
    const week = past.length - MEMORY + step - YEAR;
    if (first < 0 || week < first || !(usual > 0)) return Number.NaN;
    let [total, weights] = [0, 0];
    for (let near = Math.max(week - reach, first); near <= week + reach; near++) {
      const weight = reach + 1 - Math.abs(near - week);
      total += weight * past[near]!;
      weights += weight;
    }
    return total / weights / usual;
  });
}

interface Tuning {
  readonly halfLife: number;
  /** How much of a week's season is the shop's, and how much the series' own. The rest is none. */
  readonly shop: number;
  readonly own: number;
}

const TUNINGS: readonly Tuning[] = [6, 3, 10].flatMap((halfLife) =>
  [
    [0, 0],
    [0.5, 0],
    [1, 0],
    [0.4, 0.3],
    [0.7, 0.3],
    [0.2, 0.6],
    [0.4, 0.6],
    [0, 1],
  ].map(([shop, own]) => ({ halfLife, shop: shop!, own: own! })),
);

/** The recent level with the seasons taken out, and the coming seasons put back in. */
function project({ recent, shopSeason, ownSeason }: View, { halfLife, shop, own }: Tuning): number[] {
  const season = (step: number): number =>
    Math.max(1 + shop * (shopSeason[step]! - 1) + own * (ownSeason[step]! - 1), 0.05);
  const decay = 0.5 ** (1 / halfLife);
  let [sold, expected] = [0, 0];
  for (let back = 1, weight = 1; back <= recent.length; back++, weight *= decay) {
    sold += weight * recent[recent.length - back]!;
    expected += weight * season(MEMORY - back);
  }
  return indexes(HORIZON).map((ahead) => (expected > 0 ? (sold / expected) * season(MEMORY + ahead) : 0));
}

/**
 * Returns a function that tunes a forecaster on the weeks before an origin.
 *
 * @param activity The shop's lines by week, from which every series takes its seasons.
 */
export function seasonalTuner(all: readonly Series[], activity: Float64Array): (until: number) => Forecaster {
  const views = new Map<number, View[]>();
  const viewsAt = (origin: number): View[] => {
    if (!views.has(origin)) views.set(origin, all.map(viewer(activity, origin)));
    return views.get(origin)!;
  };
  return (until) => {
    const origins = earlierOrigins(until);
    const trials = TUNINGS.map((tuning) => {
      const pairs = pairsOf(
        all,
        (series, origin) => project(viewsAt(origin)[series]!, tuning),
        origins,
        until,
        HORIZON / 2,
      );
      // Demand is skewed, so the forecast with the least absolute error lies below the mean.
      const error = (scale: number): number =>
        pairs.reduce((total, pair) => total + Math.abs(pair.actual - scale * pair.forecast), 0);
      const scale = cheapest([1, 0.95, 0.9, 0.85, 0.8], error);
      return { tuning, scale, error: error(scale) };
    });
    const { tuning, scale } = cheapest(trials, ({ error }) => error);
    return (series, origin) => project(viewsAt(origin)[series]!, tuning).map((value) => value * scale);
  };
}

function viewer(activity: Float64Array, origin: number): (series: Series) => View {
  const known = seasonOf(activity.subarray(0, origin), 1);
  // The weeks before the first that had a year behind it take its season.
  const earliest = known.slice(0, MEMORY).find((value) => !Number.isNaN(value));
  const shopSeason = known.map((value) => (earliest === undefined ? 1 : Number.isNaN(value) ? earliest : value));
  return (series) => {
    const past = withoutGiants(series, origin);
    const own = seasonOf(past, 4);
    const isSeasoned = !Number.isNaN(own[MEMORY / 2]);
    const ownSeason = own.map((value, step) =>
      !isSeasoned ? shopSeason[step]! : Number.isNaN(value) ? own[MEMORY / 2]! : value,
    );
    const start = Math.max(
      past.findIndex((value) => value > 0),
      origin - MEMORY,
      0,
    );
    return { recent: past.subarray(start), shopSeason, ownSeason };
  };
}

const earlierOrigins = (until: number): number[] =>
  indexes(MEMORY)
    .map((back) => until - 1 - back)
    .filter((origin) => origin >= BASELINE_WEEKS / 2);

export interface Pair {
  readonly series: number;
  readonly origin: number;
  readonly ahead: number;
  readonly forecast: number;
  readonly actual: number;
}

/** Forecasts from past origins, each beside what came, as far as that is before `until`. */
export function pairsOf(
  all: readonly Series[],
  forecaster: Forecaster,
  origins: readonly number[],
  until: number,
  weeks: number,
): Pair[] {
  return origins.flatMap((origin) =>
    all.flatMap(({ totals }, series) =>
      forecaster(series, origin)
        .slice(0, Math.min(weeks, until - origin))
        .map((forecast, ahead) => ({ series, origin, ahead, forecast, actual: totals[origin + ahead]! })),
    ),
  );
}

export const wape = (pairs: readonly Pair[]): number =>
  sum(pairs.map(({ actual, forecast }) => Math.abs(actual - forecast))) / sum(pairs.map(({ actual }) => actual));

export interface Band {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** Forecasts from `until`, with the band that held 80% of the same forecaster's earlier errors at about that distance. */
export function withBands(all: readonly Series[], forecaster: Forecaster, until: number): Band[][] {
  const spreadOf = (series: number, origin: number, forecast: number): number =>
    forecast + 0.25 * mean(all[series]!.totals.subarray(Math.max(origin - MEMORY, 0), origin));
  const errors = pairsOf(all, forecaster, earlierOrigins(until), until, HORIZON)
    .map(({ series, origin, ahead, forecast, actual }) => ({
      ahead,
      size: (actual - forecast) / spreadOf(series, origin, forecast),
    }))
    .filter(({ size }) => Number.isFinite(size));
  const farthest = errors.reduce((most, { ahead }) => Math.max(most, ahead), 0);
  const bounds = indexes(HORIZON).map((ahead) => {
    const near = errors.filter((error) => Math.abs(error.ahead - Math.min(ahead, farthest)) <= 2);
    return quantiles(
      near.map(({ size }) => size),
      [0.1, 0.9],
    );
  });
  return all.map((_, series) =>
    forecaster(series, until).map((value, ahead) => {
      const [low, high] = bounds[ahead]!.map((size) => value + (size || 0) * spreadOf(series, until, value)) as [
        number,
        number,
      ];
      return { value, low: Math.max(Math.min(low, value), 0), high: Math.max(high, value) };
    }),
  );
}
