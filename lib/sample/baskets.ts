import { itemAt } from '../common/lists.js';
import { draw, type Random, weighted } from '../common/random.js';
import type { Customer } from './customers.js';
import type { Offer } from './offer.js';
import { PRODUCTS, type Product } from './products.js';

const BUNDLE_SHARE = 0.58;
const SECOND_BUNDLE_SHARE = 0.12;
const STAPLE_SHARE = 0.18;
/** The chance that a bundle's first, second and third extra product is bought with its lead product. */
const EXTRA_CHANCES = [0.74, 0.52, 0.36];
const STAPLES = PRODUCTS.filter((product) => product.isConsumable && product.season !== 'spring');

// Each of these turns a random number in [0, 1) into a count. The pairs are [count, weight].
const unbundledCountAt = weighted([24, 26, 18, 12, 8, 5, 3, 2, 1, 1].map((weight, count) => [count, weight]));
const usualQuantityAt = weighted([
  [1, 86],
  [2, 11],
  [3, 2],
  [4, 1],
]);
const smallItemQuantityAt = weighted([
  [1, 46],
  [2, 28],
  [3, 13],
  [4, 7],
  [6, 5],
  [10, 1],
]);
const placeSettingQuantityAt = weighted([
  [1, 14],
  [2, 34],
  [4, 36],
  [6, 13],
  [8, 3],
]);
const wholesaleQuantityAt = weighted([
  [6, 45],
  [12, 36],
  [24, 16],
  [48, 3],
]);

function retailProducts(customer: Customer, offer: Offer, random: Random, add: (product: Product) => void): void {
  let bundles = 0;
  if (random.chance(BUNDLE_SHARE)) bundles = random.chance(SECOND_BUNDLE_SHARE) ? 2 : 1;
  for (let count = 0; count < bundles; count++) {
    const { lead, extras } = offer.bundle(random.next());
    add(lead);
    for (const [index, extra] of extras.entries()) if (random.chance(itemAt(EXTRA_CHANCES, index))) add(extra);
  }
  const favourite = itemAt(PRODUCTS, Math.floor(draw(customer.tastes, 0) * PRODUCTS.length)).category;
  const unbundled = Math.max(unbundledCountAt(random.next()), bundles === 0 ? 1 : 0);
  for (let count = 0; count < unbundled; count++) {
    // Drawing up to three times favours the customer's category, while still following what is in season.
    let product = offer.product(random.next());
    for (let retry = 0; retry < 2 && product.category !== favourite; retry++) product = offer.product(random.next());
    add(product);
  }
  if (random.chance(STAPLE_SHARE)) add(itemAt(STAPLES, Math.floor(draw(customer.tastes, 1) * STAPLES.length)));
}

/** Chooses an order's products: at least one, and none twice. */
export function chooseProducts(customer: Customer, offer: Offer, random: Random): Product[] {
  const products: Product[] = [];
  const add = (product: Product): void => {
    if (!products.includes(product)) products.push(product);
  };
  if (customer.isTrade) {
    for (let left = random.between(6, 18); left > 0; left--) add(offer.product(random.next()));
  } else {
    retailProducts(customer, offer, random, add);
  }
  return products;
}

export function chooseQuantity(product: Product, customer: Customer, random: Random): number {
  const share = random.next();
  if (customer.isTrade) return wholesaleQuantityAt(share);
  if (product.isPlaceSetting) return placeSettingQuantityAt(share);
  if (product.isConsumable || product.pricePence < 700) return smallItemQuantityAt(share);
  return product.pricePence > 3000 && share < 0.96 ? 1 : usualQuantityAt(share);
}
