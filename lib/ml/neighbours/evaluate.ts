import { draw } from '../../common/random.js';
import { type Evaluation, NotEnoughData } from '../evaluation.js';
import { evenSample, mean } from '../stats.js';
import type { Basket } from './baskets.js';
import { bestSellers, learnNeighbours, type Neighbours } from './neighbours.js';

const SHOWN = 10;
const MIN_CARTS = 50;
const MAX_CARTS = 20_000;
const MAX_CART_SIZE = 50;

/** Chooses the product to hide from a basket. */
export type Hider = (basket: Basket) => number;

const hideAtRandom: Hider = ({ order, products }) => products[Math.floor(draw(order, 0) * products.length)]!;

/** How often the product that is hidden from a cart is among the top 10 recommendations for the rest of the cart. */
function hitRate(neighbours: Neighbours, carts: readonly Basket[], hide: Hider): number {
  // Reused for every cart, and all zeros between carts.
  const scores = new Float64Array(neighbours.length);
  const hits = carts.map((cart) => {
    const hidden = hide(cart);
    const scored = new Set<number>();
    for (const source of cart.products) {
      if (source === hidden) continue;
      for (const { product, weight } of neighbours[source]!) {
        if (scores[product] === 0) scored.add(product);
        scores[product]! += weight;
      }
    }
    const hiddenScore = scores[hidden]!;
    // What is already in the cart is never recommended.
    for (const product of cart.products) scores[product] = 0;
    let rankedHigher = 0;
    for (const product of scored) {
      if (scores[product]! > hiddenScore || (scores[product] === hiddenScore && product < hidden)) rankedHigher++;
      scores[product] = 0;
    }
    return Number(hiddenScore > 0 && rankedHigher < SHOWN);
  });
  return mean(hits);
}

/** Trains on the baskets before `split`, and scores the hit rate on those from then up to `until`. */
export function evaluateNeighbours(
  baskets: readonly Basket[],
  productCount: number,
  split: number,
  until: number,
  hide: Hider = hideAtRandom,
): Evaluation {
  const earlier = baskets.filter(({ at }) => at < split);
  const later = baskets.filter(
    ({ at, products: { length } }) => at >= split && at < until && length >= 2 && length <= MAX_CART_SIZE,
  );
  if (later.length < MIN_CARTS || earlier.length < MIN_CARTS) {
    throw new NotEnoughData(`it needs ${MIN_CARTS} recent orders of several products, and as many before them`);
  }
  const carts = evenSample(later, MAX_CARTS);
  const value = hitRate(learnNeighbours(earlier, productCount, split), carts, hide);
  const baselineValue = hitRate(bestSellers(earlier, productCount), carts, hide);
  return {
    scores: [{ metric: 'hit_rate_at_10', value, baseline: 'the best sellers', baselineValue }],
    isModelUsed: value > baselineValue,
    trained: [Math.floor(earlier[0]!.at), split],
    scored: [split, until],
    cases: carts.length,
  };
}
