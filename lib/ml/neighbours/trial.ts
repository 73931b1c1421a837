import { draw } from '../../common/random.js';
import { TooLittle, type Trial } from '../score.js';
import { mean, thinned } from '../stats.js';
import type { Basket } from './baskets.js';
import { bestSellers, learnNeighbours, type Neighbours } from './neighbours.js';

const SHOWN = 10;
const [LEAST_CARTS, MOST_CARTS] = [50, 20_000];
const LARGEST_CART = 50;

export type Hider = (basket: Basket) => number;

const anyOne: Hider = ({ order, products }) => products[Math.floor(draw(order, 0) * products.length)]!;

/** How often a product that is hidden from its order is among the ten that the rest of the order scores highest. */
function hitRate(neighbours: Neighbours, carts: readonly Basket[], hide: Hider): number {
  const scores = new Float64Array(neighbours.length);
  const hits = carts.map((cart) => {
    const hidden = hide(cart);
    const scored = new Set<number>();
    for (const source of cart.products) {
      for (const { product, weight } of source === hidden ? [] : neighbours[source]!) {
        if (scores[product] === 0) scored.add(product);
        scores[product]! += weight;
      }
    }
    const own = scores[hidden]!;
    for (const product of cart.products) scores[product] = 0;
    let ahead = 0;
    for (const product of scored) {
      if (scores[product]! > own || (scores[product] === own && product < hidden)) ahead++;
      scores[product] = 0;
    }
    return Number(own > 0 && ahead < SHOWN);
  });
  return mean(hits);
}

export function tryNeighbours(
  baskets: readonly Basket[],
  products: number,
  split: number,
  until: number,
  hide: Hider = anyOne,
): Trial {
  const earlier = baskets.filter(({ at }) => at < split);
  const later = baskets.filter(
    ({ at, products: { length } }) => at >= split && at < until && length >= 2 && length <= LARGEST_CART,
  );
  if (later.length < LEAST_CARTS || earlier.length < LEAST_CARTS) {
    throw new TooLittle(`it needs ${LEAST_CARTS} recent orders of several products, and as many before them`);
  }
  const carts = thinned(later, MOST_CARTS);
  const value = hitRate(learnNeighbours(earlier, products, split), carts, hide);
  const baselineValue = hitRate(bestSellers(earlier, products), carts, hide);
  return {
    scores: [{ metric: 'hit_rate_at_10', value, baseline: 'the best sellers', baselineValue }],
    isModelUsed: value > baselineValue,
    trained: [Math.floor(earlier[0]!.at), split],
    scored: [split, until],
    cases: carts.length,
  };
}
