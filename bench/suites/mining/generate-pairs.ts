import { Random } from '../../../lib/common/random.js';

export const ITEMS = 5000;
const FAMILY = 5;
const MEAN_SIZE = 10;
const MAX_SIZE = 200;

/**
 * Baskets of ten lines on average, some far longer. A few families of products are far more popular than the rest, and
 * half of the lines stay in the family of the line before, which is what gives rules.
 */
export function generatePairs(baskets: number): { basketIds: Int32Array; itemIds: Int32Array } {
  const random = new Random(1);
  const sizes = new Uint8Array(baskets).map(() =>
    Math.min(MAX_SIZE, 1 + Math.log(1 - random.next()) / Math.log(1 - 1 / MEAN_SIZE)),
  );
  const pairs = sizes.reduce((sum, size) => sum + size, 0);
  const basketIds = new Int32Array(pairs);
  const itemIds = new Int32Array(pairs);
  let pair = 0;
  sizes.forEach((size, basket) => {
    for (let line = 0, family = 0; line < size; line++) {
      if (line === 0 || random.next() < 0.5) family = Math.floor((ITEMS / FAMILY) * random.next() ** 3);
      basketIds[pair] = basket;
      itemIds[pair++] = family * FAMILY + Math.floor(FAMILY * random.next());
    }
  });
  return { basketIds, itemIds };
}
