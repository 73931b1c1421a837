import fc from 'fast-check';
import { solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { draw } from '../../lib/common/random.js';
import { auc } from '../../lib/ml/customers/churn.js';
import { LOGISTIC, POISSON, regress } from '../../lib/ml/customers/regression.js';
import { grader } from '../../lib/ml/customers/rfm.js';
import { agreement } from '../../lib/ml/customers/segments.js';
import { forecast, tryForecasts } from '../../lib/ml/forecast/forecast.js';
import { learnNeighbours } from '../../lib/ml/neighbours/neighbours.js';
import { solveRidge } from '../../lib/ml/neighbours/ridge.js';
import { SimilarLines } from '../../lib/ml/prices/similar-lines.js';
import { indexes } from '../../lib/ml/stats.js';

describe('forecasts', () => {
  /** Three times the usual in weeks 44 to 49 of each year. */
  const season = (week) => (week % 52 >= 44 && week % 52 < 50 ? 3 : 1);
  const weeksOf = (count, of = season) => ({
    firstDay: 4,
    activity: Float64Array.from(indexes(count), (week) => 100 * of(week)),
  });
  const seriesOf = (count, seed, of = season) => {
    const totals = Float64Array.from(indexes(count), (week) => of(week) * (90 + 20 * draw(seed, week)));
    return { totals, largest: totals.map((total) => total / 10) };
  };

  it("give a product too new to have seen a season the shop's", () => {
    const fresh = seriesOf(146, 9, (week) => (week < 125 ? 0 : 1));
    const [bands] = forecast(
      [fresh, ...indexes(8).map((seed) => seriesOf(146, seed, (week) => season(week)))],
      weeksOf(146),
      true,
    );
    expect(bands).toHaveLength(12);
    for (const { low, value, high } of bands) expect([low <= value, value <= high]).toEqual([true, true]);
    const later = [
      seriesOf(198, 9, (week) => (week < 177 ? 0 : 1)),
      ...indexes(8).map((seed) => seriesOf(198, seed, (week) => season(week) * (week % 26 === 5 ? 0.2 : 1))),
    ];
    const [coming] = forecast(
      later,
      weeksOf(198, (week) => season(week) * (week % 26 === 5 ? 0.2 : 1)),
      true,
    );
    expect(coming[4].value / coming[0].value).toBeGreaterThan(1.5);
  });

  it('are not moved by one giant order', () => {
    const flat = () => 1;
    const [usual, giant] = [seriesOf(40, 1, flat), seriesOf(40, 1, flat)];
    giant.totals[39] += 80_000;
    giant.largest[39] = 80_000;
    const [[calm], [shaken]] = [usual, giant].map((series) => forecast([series], weeksOf(40, flat), true)[0]);
    expect(shaken.value / calm.value).toBeLessThan(1.15);
  });

  it('beat the recent mean where there are seasons, and are skipped on a short history', () => {
    const all = indexes(8).map((seed) => seriesOf(160, seed));
    expect(tryForecasts(all, weeksOf(160))).toMatchObject({ isModelUsed: true, cases: 8 * 24 });
    expect(() => tryForecasts([seriesOf(19, 1)], weeksOf(19))).toThrow(
      'it needs 20 whole weeks of sales, and there are 19',
    );
  });
});

describe('customers', () => {
  it('get equal scores for equal values, also where most bought once', () => {
    const orders = [...Array(70).fill(1), ...Array(15).fill(2), ...indexes(15).map((step) => 3 + step)];
    expect([1, 2, 3, 17].map(grader(orders))).toEqual([
      { score: 1, least: 1, most: 1 },
      { score: 4, least: 2, most: 2 },
      { score: 5, least: 3, most: 17 },
      { score: 5, least: 3, most: 17 },
    ]);
    expect([0, 99].map(grader(indexes(100), true))).toEqual([
      { score: 5, least: 0, most: 19 },
      { score: 1, least: 80, most: 99 },
    ]);
  });

  it('have an AUC that counts the pairs', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(4), fc.boolean()), { maxLength: 30 }), (some) => {
        const cases = [...some, [2, true], [2, false]];
        const pairs = cases
          .filter(([, left]) => left)
          .flatMap(([a]) => cases.filter(([, left]) => !left).map(([b]) => (Math.sign(a - b) + 1) / 2));
        expect(
          auc(
            cases.map(([risk]) => risk),
            cases.map(([, left]) => left),
          ),
        ).toBeCloseTo(pairs.reduce((a, b) => a + b) / pairs.length, 10);
      }),
      { seed: 1 },
    );
  });

  it('have clusters that agree whatever their labels', () => {
    expect([agreement([0, 0, 1, 1], [1, 1, 0, 0]), agreement([0, 0, 1, 2], [0, 0, 1, 1]).toFixed(4)]).toEqual([
      1,
      '0.5714',
    ]);
  });

  it.each([
    ['logistic', LOGISTIC],
    ['Poisson', POISSON],
  ])('have a %s regression that finds known weights', (_, family) => {
    const examples = indexes(20_000).map((row) => {
      const [inputs, group] = [[4 * draw(1, row) - 2, 4 * draw(2, row) - 2], row % 2];
      return { inputs, group, outcome: family.mean(0.8 * inputs[0] - 0.4 * inputs[1] + group) };
    });
    const { weights, intercepts } = regress(examples, 2, family);
    expect([...weights, ...intercepts]).toEqual([0.8, -0.4, 0, 1].map((value) => expect.closeTo(value, 1)));
  });
});

describe('expected prices', () => {
  const linesWith = (price) => {
    const quantity = Float64Array.from(indexes(60), (row) => (row % 2 ? 100 : 1));
    const zeros = new Int32Array(60);
    const revenue = quantity.map((units, row) => units * (row === 31 ? price : units > 1 ? 2 : 3));
    return {
      order: Int32Array.from(indexes(60)),
      at: Float64Array.from(indexes(60)),
      offer: zeros,
      customer: zeros,
      country: zeros,
      quantity,
      revenue,
    };
  };
  const tuning = { quantity: 3, customer: 1, guest: 1, country: 1, time: 1 };

  it.each([2, 0.02, 200])('follow the quantity, and never a price of %d on the line itself', (price) => {
    const model = new SimilarLines(linesWith(price), 60);
    expect([model.expectedPrice(31, tuning), model.expectedPrice(30, tuning)]).toEqual([2, 3]);
  });
});

describe('neighbours', () => {
  it('solve their systems as a general library does', () => {
    const matrix = [
      [4, 2, 1],
      [2, 5, 3],
      [1, 3, 6],
    ];
    const theirs = solve(
      matrix.map((row, at) => row.with(at, row[at] + 2)),
      [[1], [2], [3]],
    ).getColumn(0);
    expect([...solveRidge(Float64Array.from(matrix.flat()), Float64Array.of(1, 2, 3), 2)]).toEqual(
      theirs.map((value) => expect.closeTo(value, 12)),
    );
  });

  it('put first what sells with a product, and leave no product without', () => {
    const baskets = indexes(400).map((order) => ({
      order,
      at: 0,
      products: Int32Array.from([[0, 1], [2, 3], [2], [2, 4]][order % 4]),
    }));
    const neighbours = learnNeighbours([...baskets, { order: 400, at: 0, products: Int32Array.of(5) }], 6, 1);
    const best = neighbours.map((own) => own.toSorted((a, b) => b.weight - a.weight)[0].product);
    expect([best[0], best[1], best[3], best[5]]).toEqual([1, 0, 2, 2]);
  });
});
