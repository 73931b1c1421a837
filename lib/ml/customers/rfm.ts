import { countBelow, quantiles } from '../stats.js';

export interface Graded {
  /** From 1 to 5. */
  readonly score: number;
  /** The cut points: the least and the greatest value that got this score. */
  readonly least: number;
  readonly most: number;
}

/**
 * Scores values by fifths. Equal values share the lowest score of any of them, so where most customers bought once,
 * all of those get 1.
 */
export function grader(values: readonly number[], isLowBetter = false): (value: number) => Graded {
  const sign = isLowBetter ? -1 : 1;
  const cuts = quantiles(
    values.map((value) => sign * value),
    [0.2, 0.4, 0.6, 0.8],
  );
  const scoreOf = (value: number): number => 1 + countBelow(cuts, sign * value);
  const bands = new Map<number, Graded>();
  for (const value of values) {
    const score = scoreOf(value);
    const { least = value, most = value } = bands.get(score) ?? {};
    bands.set(score, { score, least: Math.min(least, value), most: Math.max(most, value) });
  }
  return (value) => bands.get(scoreOf(value))!;
}
