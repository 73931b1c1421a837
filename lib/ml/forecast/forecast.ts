import { TooLittle, type Trial } from '../score.js';
import { indexes, mean, sum } from '../stats.js';
import {
  type Band,
  type Forecaster,
  pairsOf,
  recentMean,
  type Series,
  seasonalTuner,
  wape,
  withBands,
} from './demand.js';

const LEAST_WEEKS = 20;
const SCORED_WEEKS = 4;
const MOST_ORIGINS = 6;

/** The weeks from which the trial forecasts. They are evenly spaced up to the end, and leave two thirds to learn from. */
export function trialOrigins(weeks: number): number[] {
  if (weeks < LEAST_WEEKS)
    throw new TooLittle(`it needs ${LEAST_WEEKS} whole weeks of sales, and there are ${Math.max(weeks, 0)}`);
  const count = Math.min(MOST_ORIGINS, Math.floor(weeks / 3 / SCORED_WEEKS));
  return indexes(count).map((step) => weeks - (count - step) * SCORED_WEEKS);
}

export interface Weeks {
  /** The Monday of the first. */
  readonly firstDay: number;
  /** The shop's lines in each. */
  readonly activity: Float64Array;
}

/** At each origin the model is tuned anew, on the weeks before it alone. */
export function tryForecasts(all: readonly Series[], { firstDay, activity }: Weeks): Trial {
  const weeks = activity.length;
  const origins = trialOrigins(weeks);
  const tune = seasonalTuner(all, activity);
  const tried = (forecasterAt: (origin: number) => Forecaster): { wape: number; coverage: number; cases: number } => {
    const pairs = origins.flatMap((origin) => {
      const forecaster = forecasterAt(origin);
      const bands = withBands(all, forecaster, origin);
      return pairsOf(all, forecaster, [origin], weeks, SCORED_WEEKS).map((pair) => ({
        ...pair,
        ...bands[pair.series]![pair.ahead]!,
      }));
    });
    if (sum(pairs.map(({ actual }) => actual)) <= 0)
      throw new TooLittle('nothing was sold in the weeks that would score it');
    const held = pairs.map(({ actual, low, high }) => Number(actual >= low && actual <= high));
    return { wape: wape(pairs), coverage: mean(held), cases: pairs.length };
  };
  const [model, simple] = [tried(tune), tried(() => recentMean(all))];
  const baseline = 'the mean of the last 8 weeks';
  const split = firstDay + 7 * origins[0]!;
  return {
    scores: (['wape', 'coverage'] as const).map((metric) => ({
      metric,
      value: model[metric],
      baseline,
      baselineValue: simple[metric],
    })),
    isModelUsed: model.wape < simple.wape,
    trained: [firstDay, split],
    scored: [split, firstDay + 7 * weeks],
    cases: model.cases,
  };
}

/** The next 12 weeks of each series. */
export function forecast(all: readonly Series[], { activity }: Weeks, isModelUsed: boolean): Band[][] {
  const forecaster = isModelUsed ? seasonalTuner(all, activity)(activity.length) : recentMean(all);
  return withBands(all, forecaster, activity.length);
}
