import { describe, expect, it } from 'vitest';
import { SimilarLines } from '../../lib/ml/prices/similar-lines.js';
import { indexes } from '../../lib/ml/stats.js';

describe('expected prices', () => {
  const linesWith = (price) => {
    const quantity = Float64Array.from(indexes(60), (row) => (row % 2 ? 100 : 1));
    const zeros = new Int32Array(60);
    const revenue = quantity.map((units, row) => units * (row === 31 ? price : units > 1 ? 2 : 3));
    return {
      order: Int32Array.from(indexes(60)),
      at: Float64Array.from(indexes(60)),
      listing: zeros,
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
