import { draw, subkey } from '../common/random.js';
import { CATEGORIES, type Category } from './categories.js';
import { SHELVES, type Shelf } from './range.js';
import type { Season } from './seasons.js';

export interface Product {
  readonly sku: string;
  readonly name: string;
  readonly category: Category | 'Postage';
  readonly season: Season;
  /** The first year's list price and cost. */
  readonly pricePence: number;
  readonly costPence: number;
  /** How often it is picked on its own, relative to other products. */
  readonly appeal: number;
  /** The share by which its appeal changes over the two years. */
  readonly trend: number;
  readonly returnWeight: number;
  readonly isConsumable: boolean;
  /** Bought in twos, fours and sixes. */
  readonly isPlaceSetting: boolean;
}

const PLACE_SETTING = /(Cup and Saucer|Plate|Pasta Bowl|Tumbler|Bauble)$/;

function product(shelf: Shelf, name: string, pounds: number, index: number): Product {
  const { code, costShare, returnWeight } = CATEGORIES[shelf.category];
  const key = subkey(1, index);
  const pricePence = Math.round(pounds * 100);
  return {
    sku: `${code}${1001 + index}`,
    name,
    category: shelf.category,
    season: shelf.season,
    pricePence,
    costPence: Math.round(pricePence * (costShare - 0.07 + 0.14 * draw(key, 0))),
    // The reciprocal of a uniform number has a long tail, as real sales do. Expensive products sell less often.
    appeal: 1 / (0.05 + draw(key, 1)) / Math.sqrt(5 + pounds),
    trend: 1.2 * draw(key, 2) - 0.5,
    returnWeight,
    isConsumable: shelf.isConsumable ?? false,
    isPlaceSetting: PLACE_SETTING.test(name),
  };
}

/** The catalogue does not depend on the seed. Each seed gives a different history of the same shop. */
export const PRODUCTS: readonly Product[] = SHELVES.flatMap((shelf) =>
  shelf.families.flatMap(([name, pounds, variants = ['']]) =>
    variants.map((variant) => ({ shelf, name: name.replace('*', variant), pounds })),
  ),
).map(({ shelf, name, pounds }, index) => product(shelf, name, pounds, index));

export const POSTAGE: Product = {
  sku: 'POST',
  name: 'International Postage',
  category: 'Postage',
  season: 'steady',
  pricePence: 950,
  costPence: 870,
  appeal: 0,
  trend: 0,
  returnWeight: 0,
  isConsumable: false,
  isPlaceSetting: false,
};

export function productNamed(name: string): Product {
  const found = PRODUCTS.find((candidate) => candidate.name === name);
  if (!found) throw new Error(`The sample shop has no product named ${name}.`);
  return found;
}
