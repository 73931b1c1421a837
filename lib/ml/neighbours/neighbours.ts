import { indexes } from '../stats.js';
import type { Basket } from './baskets.js';
import { solveRidge } from './ridge.js';

/** For each product, what it adds to the score of others. */
export type Neighbours = readonly (readonly { readonly product: number; readonly weight: number }[])[];

const HALF_LIFE_DAYS = 60;
const LARGEST_BASKET = 100;
/** In recent small baskets: the evidence that a weight needs before it is believed by half. */
const RIDGE = 3;
const NEIGHBOURHOOD = 80;
/** The best sellers whose pairs are all counted, in a matrix of 64 MiB. */
const HEAD = 4096;
const LEAST_NEIGHBOURS = 10;

interface Weighted {
  readonly products: Int32Array;
  readonly weight: number;
}

/** Recent orders count for more, and so do small ones: among a hundred products, any two say little of each other. */
function weighted(baskets: readonly Basket[], until: number): Weighted[] {
  return baskets
    .filter(({ products }) => products.length > 0 && products.length <= LARGEST_BASKET)
    .map(({ products, at }) => ({
      products,
      weight: 0.5 ** ((until - at) / HALF_LIFE_DAYS) / (1 + products.length / 10),
    }));
}

function popularity(baskets: readonly Weighted[], count: number): { totals: Float64Array; ranked: number[] } {
  const totals = new Float64Array(count);
  for (const { products, weight } of baskets) for (const product of products) totals[product]! += weight;
  return {
    totals,
    ranked: indexes(count)
      .filter((product) => totals[product]! > 0)
      .sort((a, b) => totals[b]! - totals[a]!),
  };
}

/** The same best sellers for every product, one more than is shown since a product is not its own neighbour. */
export function bestSellers(baskets: readonly Basket[], count: number): Neighbours {
  const { totals, ranked } = popularity(
    baskets.map(({ products }) => ({ products, weight: 1 / baskets.length })),
    count,
  );
  const best = ranked.slice(0, 2 * LEAST_NEIGHBOURS).map((product) => ({ product, weight: totals[product]! }));
  return indexes(count).map((own) => best.filter(({ product }) => product !== own));
}

/**
 * Regresses each product's presence in a basket on that of the products most like it, so that two near twins in a cart
 * do not count double. This is EASE (Steck, 2019) on a neighbourhood instead of the whole catalogue. A product outside
 * the head takes part by its pairs alone.
 */
export function learnNeighbours(all: readonly Basket[], count: number, until: number): Neighbours {
  const baskets = weighted(all, until);
  const { totals, ranked } = popularity(baskets, count);
  const head = Math.min(HEAD, ranked.length);
  const place = new Int32Array(count).fill(-1);
  for (let rank = 0; rank < head; rank++) place[ranked[rank]!] = rank;
  const holding: Weighted[][] = indexes(count).map(() => []);
  for (const basket of baskets) for (const product of basket.products) holding[product]!.push(basket);

  const pairs = new Float32Array(head * head);
  const together = new Float64Array(count);
  const likes = holding.map((own, target) => {
    const met: number[] = [];
    for (const { products, weight } of own) {
      for (let at = 0; at < products.length; at++) {
        if (together[products[at]!] === 0) met.push(products[at]!);
        together[products[at]!]! += weight;
      }
    }
    const likenessOf = (product: number): number =>
      product === target ? 0 : together[product]! / Math.sqrt(totals[product]! + RIDGE);
    const wanted = place[target]! >= 0 ? NEIGHBOURHOOD : LEAST_NEIGHBOURS;
    const likeness = new Float64Array(met.length).map((_, at) => likenessOf(met[at]!));
    const least = likeness.toSorted().at(-wanted) ?? 0;
    const found = met
      .filter((product, at) => product !== target && likeness[at]! >= least)
      .sort((a, b) => likenessOf(b) - likenessOf(a));
    const best = found.slice(0, wanted).map((product) => ({ product, both: together[product]! }));
    for (const product of met) {
      if (place[target]! >= 0 && place[product]! >= 0)
        pairs[place[target]! * head + place[product]!] = together[product]!;
      together[product] = 0;
    }
    return best;
  });

  const neighbours = indexes(count).map((): { product: number; weight: number }[] => []);
  const system = new Float64Array(NEIGHBOURHOOD * NEIGHBOURHOOD);
  for (const target of ranked.slice(0, head)) {
    const sources = likes[target]!.filter(({ product }) => place[product]! >= 0);
    const places = sources.map(({ product }) => place[product]!);
    places.forEach((own, row) => {
      for (let column = 0; column <= row; column++)
        system[row * places.length + column] = pairs[own * head + places[column]!]!;
    });
    solveRidge(
      system,
      Float64Array.from(sources, ({ both }) => both),
      RIDGE,
    ).forEach((weight, at) => {
      neighbours[sources[at]!.product]!.push({ product: target, weight });
    });
  }

  // Whatever is left with few gets the products that its own baskets held, and then the best sellers, faintly.
  const faint = ranked
    .slice(0, LEAST_NEIGHBOURS + 1)
    .map((product) => ({ product, weight: (1e-4 * totals[product]!) / totals[ranked[0]!]! }));
  return neighbours.map((own, source) => {
    const paired = likes[source]!.map(({ product, both }) => ({
      product,
      weight: both / (totals[source]! + 4 * RIDGE),
    }));
    let positive = own.filter(({ weight }) => weight > 0).length;
    for (const next of [...paired, ...faint]) {
      if (positive >= LEAST_NEIGHBOURS) break;
      if (next.product === source || own.some(({ product }) => product === next.product)) continue;
      own.push(next);
      positive++;
    }
    return own;
  });
}
