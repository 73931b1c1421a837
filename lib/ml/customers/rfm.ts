import { countBelow, quantiles } from '../stats.js';

export interface Quintile {
  /** From 1 to 5. */
  readonly score: number;
  /** The smallest and the largest value that got this score. */
  readonly min: number;
  readonly max: number;
}

/**
 * Returns a function that scores any of these values by its quintile, as in RFM analysis. Equal values all get the
 * lowest score that any of them would get. So if max customers bought once, all of those customers get 1.
 */
export function quintileScorer(values: readonly number[], isLowBetter = false): (value: number) => Quintile {
  const sign = isLowBetter ? -1 : 1;
  const cuts = quantiles(
    values.map((value) => sign * value),
    [0.2, 0.4, 0.6, 0.8],
  );
  const scoreOf = (value: number): number => 1 + countBelow(cuts, sign * value);
  const quintiles = new Map<number, Quintile>();
  for (const value of values) {
    const score = scoreOf(value);
    const { min = value, max = value } = quintiles.get(score) ?? {};
    quintiles.set(score, { score, min: Math.min(min, value), max: Math.max(max, value) });
  }
  return (value) => quintiles.get(scoreOf(value))!;
}
