import { expect, it } from 'vitest';
import { summarizeScores } from '../../lib/ml/score-summary.js';

it('describes a model, a baseline that was used in its place, and a model that was skipped', () => {
  const price = (metric, value) => ({
    model: 'prices',
    metric,
    value,
    baseline_value: 2,
    used: 'baseline',
    currency: 'EUR',
  });
  const texts = summarizeScores([
    { model: 'churn', metric: 'auc', value: 0.769, baseline_value: 0.708, used: 'model' },
    ...[
      price('mae', 2.5),
      price('mae_without_date', 3),
      price('mae_without_product', 9),
      price('mae_without_country', 2.01),
    ],
    { model: 'revenue', used: 'none', note: 'it needs prices' },
  ]).map(({ title, text }) => `${title}: ${text}`);
  expect(texts).toEqual([
    'Revenue: Skipped: it needs prices.',
    expect.stringMatching(/^Churn: AUC 0.77 .* scores 0.71.$/),
    expect.stringMatching(/^Prices: .* 2.50 EUR .* scores 2.00.* most: product, then date\. .* the baseline is used.$/),
  ]);
});
