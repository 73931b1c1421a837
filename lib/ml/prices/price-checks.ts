import { countOf, type Lines } from '../lines.js';
import { splitOf, TooLittle, type Trial } from '../score.js';
import { cheapest, countBelow, indexes, mean, median, thinned } from '../stats.js';
import { SimilarLines, type Tuning } from './similar-lines.js';

const FIRST_TUNING: Tuning = { quantity: 3, customer: 1.5, guest: 3, country: 0.5, time: 1 };
const TUNING_LINES = 10_000;
const COMPARED_LINES = 40_000;
const SCORED_LINES = 200_000;
const LEAST_LINES = 100;
const MOST_CHECKS = 1000;
/** A price within this factor of the expected one is an ordinary discount. */
const ODD_FACTOR = 1.5;

/** What the model sees of a line, beside its product, and the settings that turn each off. */
const INPUTS: Readonly<Record<string, Partial<Tuning>>> = {
  quantity: { quantity: 0 },
  customer: { customer: 0, guest: 0 },
  country: { country: 0 },
  date: { time: 0 },
};

/** The lines from `from` up to `until` of products sold before, and a model that knows only the earlier ones. */
function heldOut(lines: Lines, from: number, until: number): { model: SimilarLines; rows: number[] } {
  const known = countBelow(lines.at, from);
  const model = new SimilarLines(lines, known);
  const later = indexes(countBelow(lines.at, until) - known)
    .map((step) => known + step)
    .sort((a, b) => lines.offer[a]! - lines.offer[b]!);
  return { model, rows: later.filter((row) => lines.currency[row] === 0 && !Number.isNaN(model.usualPrice(row))) };
}

function errorOf({ quantity, revenue }: Lines, rows: readonly number[], priceOf: (row: number) => number): number {
  return mean(rows.map((row) => Math.abs(priceOf(row) * quantity[row]! - revenue[row]!)));
}

/** The line's own product's median stands in where its order is the only one with it. */
const pricer =
  (model: SimilarLines, tuning: Tuning) =>
  (row: number): number => {
    const price = model.expectedPrice(row, tuning);
    return Number.isNaN(price) ? model.usualPrice(row) : price;
  };

/** Halves and doubles each setting in turn, on the last stretch before `until`. */
function tune(lines: Lines, until: number): Tuning {
  const { model, rows } = heldOut(lines, splitOf(lines.at, until), until);
  const sample = thinned(rows, TUNING_LINES);
  let best = FIRST_TUNING;
  for (const setting of Object.keys(best) as (keyof Tuning)[]) {
    const tunings = [1, 0.5, 2].map((factor) => ({ ...best, [setting]: best[setting] * factor }));
    best = cheapest(tunings, (tuning) => errorOf(lines, sample, pricer(model, tuning)));
  }
  return best;
}

/** Scores the value of each line from `split` on, in the main currency. */
export function tryPrices(lines: Lines, split: number, until: number): Trial & { tuning: Tuning } {
  const held = heldOut(lines, split, until);
  const [model, rows] = [held.model, thinned(held.rows, SCORED_LINES)];
  if (rows.length < LEAST_LINES) {
    throw new TooLittle(
      `it needs ${LEAST_LINES} recent lines of products that were sold before, and there are ${rows.length}`,
    );
  }
  const tuning = tune(lines, split);
  const value = errorOf(lines, rows, pricer(model, tuning));
  const baselineValue = errorOf(lines, rows, (row) => model.usualPrice(row));
  const some = thinned(rows, COMPARED_LINES);
  const withAll = errorOf(lines, some, pricer(model, tuning));
  const onePrice = median(rows.map((row) => model.usualPrice(row)));
  const without = [
    ['product', () => onePrice] as const,
    ...Object.entries(INPUTS).map(([input, off]) => [input, pricer(model, { ...tuning, ...off })] as const),
  ].map(([input, priceOf]) => ({
    metric: `mae_without_${input}`,
    value: errorOf(lines, some, priceOf),
    baseline: 'all inputs',
    baselineValue: withAll,
  }));
  return {
    scores: [{ metric: 'mae', value, baseline: "the product's median price", baselineValue }, ...without],
    isModelUsed: value < baselineValue,
    trained: [Math.floor(lines.at[0]!), split],
    scored: [split, until],
    cases: rows.length,
    tuning,
  };
}

const isOdd = (amount: number, expected: number): boolean =>
  amount > expected * ODD_FACTOR || amount * ODD_FACTOR < expected;

export interface PriceCheck {
  readonly row: number;
  readonly expectedPrice: number;
}

/** In each currency, the lines whose value is furthest from what is expected. With no tuning, from the median price. */
export function priceChecks(lines: Lines, tuning: Tuning | undefined): PriceCheck[] {
  const { quantity, revenue, currency } = lines;
  const model = new SimilarLines(lines, quantity.length);
  const byCurrency = indexes(countOf(currency)).map(() => ({
    checks: [] as (PriceCheck & { gap: number })[],
    leastGap: 0,
  }));
  const furthest = (own: (typeof byCurrency)[number]): PriceCheck[] => {
    own.checks = own.checks.sort((a, b) => b.gap - a.gap || a.row - b.row).slice(0, MOST_CHECKS);
    own.leastGap = own.checks[MOST_CHECKS - 1]?.gap ?? 0;
    return own.checks;
  };
  for (const row of model.byProduct) {
    const own = byCurrency[currency[row]!]!;
    if (model.widestGap(row) * quantity[row]! <= own.leastGap) continue;
    const expectedPrice = tuning ? model.expectedPrice(row, tuning) : model.usualPrice(row);
    const expected = expectedPrice * quantity[row]!;
    // A line that is typed again has its mis-keyed twin for its closest like. The median shows which of the two is odd.
    if (!isOdd(revenue[row]!, expected) || !isOdd(revenue[row]!, model.usualPrice(row) * quantity[row]!)) continue;
    if (own.checks.push({ row, expectedPrice, gap: Math.abs(revenue[row]! - expected) }) === 2 * MOST_CHECKS)
      furthest(own);
  }
  return byCurrency.flatMap(furthest);
}
