import { solve } from 'ml-matrix';
import { indexes, mean } from '../stats.js';

export interface Family {
  mean(linear: number): number;
  /** The inverse of `mean`. */
  linear(mean: number): number;
  variance(mean: number): number;
}

export const LOGISTIC: Family = {
  mean: (linear) => 1 / (1 + Math.exp(-linear)),
  linear: (mean) => Math.log(mean / (1 - mean)),
  variance: (mean) => mean * (1 - mean),
};

export const POISSON: Family = {
  mean: (linear) => Math.exp(Math.min(linear, 10)),
  linear: Math.log,
  variance: (mean) => mean,
};

export interface Example {
  readonly inputs: readonly number[];
  readonly group: number;
  readonly outcome: number;
}

export interface Regression {
  readonly weights: readonly number[];
  /** One for each group. */
  readonly intercepts: readonly number[];
}

export const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((total, value, at) => total + value * b[at]!, 0);

/** Keeps inputs that say the same from getting large weights of opposite sign. */
const RIDGE = 20;
const MOST_STEPS = 30;

/** A generalized linear model on standardized inputs, by Newton's method. */
export function regress(examples: readonly Example[], groups: number, family: Family): Regression {
  const width = examples[0]?.inputs.length ?? 0;
  const size = width + groups;
  let theta: number[] = Array(size).fill(0);
  for (let step = 0, moved = 1; step < MOST_STEPS && moved > 1e-4; step++) {
    const penalty = (at: number): number => (at < width ? RIDGE : 0.1);
    const gradient = theta.map((value, at) => -penalty(at) * value);
    const curvature = indexes(size).map((row) => indexes(size).map((column) => (row === column ? penalty(row) : 0)));
    for (const { inputs, group, outcome } of examples) {
      const own = width + group;
      const expected = family.mean(dot(inputs, theta) + theta[own]!);
      const [residual, variance] = [outcome - expected, family.variance(expected)];
      gradient[own]! += residual;
      curvature[own]![own]! += variance;
      for (let row = 0; row < width; row++) {
        const [weighted, line] = [variance * inputs[row]!, curvature[row]!];
        gradient[row]! += residual * inputs[row]!;
        line[own]! += weighted;
        for (let column = row; column < width; column++) line[column]! += weighted * inputs[column]!;
      }
    }
    const whole = curvature.map((line, row) =>
      line.map((value, column) => (column < row ? curvature[column]![row]! : value)),
    );
    const change = solve(
      whole,
      gradient.map((value) => [value]),
    ).getColumn(0);
    moved = Math.max(...change.map(Math.abs));
    // A full step from far away can overshoot an exponential.
    theta = theta.map((value, at) => value + change[at]! / Math.max(moved, 1));
  }
  return { weights: theta.slice(0, width), intercepts: theta.slice(width) };
}

/** The intercept at which the rows' predictions average a given value. */
export function interceptFor(
  rows: readonly (readonly number[])[],
  weights: readonly number[],
  family: Family,
  average: number,
): number {
  const linear = rows.map((row) => dot(row, weights));
  let [low, high] = [-20, 20];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (mean(linear.map((value) => family.mean(value + middle))) < average) low = middle;
    else high = middle;
  }
  return low;
}
