import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { draw } from '../../lib/common/random.js';
import { auc } from '../../lib/ml/customers/auc.js';
import { LOGISTIC, POISSON, regress } from '../../lib/ml/customers/regression.js';
import { quintileScorer } from '../../lib/ml/customers/rfm.js';
import { adjustedRandIndex } from '../../lib/ml/customers/segments.js';
import { indexes } from '../../lib/ml/stats.js';

describe('customers', () => {
  it('get equal scores for equal values, also where most bought once', () => {
    const orders = [...Array(70).fill(1), ...Array(15).fill(2), ...indexes(15).map((step) => 3 + step)];
    expect([1, 2, 3, 17].map(quintileScorer(orders))).toEqual([
      { score: 1, min: 1, max: 1 },
      { score: 4, min: 2, max: 2 },
      { score: 5, min: 3, max: 17 },
      { score: 5, min: 3, max: 17 },
    ]);
    expect([0, 99].map(quintileScorer(indexes(100), true))).toEqual([
      { score: 5, min: 0, max: 19 },
      { score: 1, min: 80, max: 99 },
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
    expect([
      adjustedRandIndex([0, 0, 1, 1], [1, 1, 0, 0]),
      adjustedRandIndex([0, 0, 1, 2], [0, 0, 1, 1]).toFixed(4),
    ]).toEqual([1, '0.5714']);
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
