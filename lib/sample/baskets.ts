import { draw, itemAt, type Random, weighted } from '../common/random.js';
import type { Customer } from './customers.js';
import type { Offer } from './offer.js';
import { PRODUCTS, type Product } from './products.js';

const BUNDLE_SHARE = 0.58;
const SECOND_BUNDLE_SHARE = 0.12;
const STAPLE_SHARE = 0.18;
const EXTRA_CHANCES = [0.74, 0.52, 0.36];
const STAPLES = PRODUCTS.filter((product) => product.isConsumable && product.season !== 'spring');

const looseCountAt = weighted([24, 26, 18, 12, 8, 5, 3, 2, 1, 1].map((weight, count) => [count, weight]));
const singleAt = weighted([
  [1, 86],
  [2, 11],
  [3, 2],
  [4, 1],
]);
const handfulAt = weighted([
  [1, 46],
  [2, 28],
  [3, 13],
  [4, 7],
  [6, 5],
  [10, 1],
]);
const settingAt = weighted([
  [1, 14],
  [2, 34],
  [4, 36],
  [6, 13],
  [8, 3],
]);
const caseAt = weighted([
  [6, 45],
  [12, 36],
  [24, 16],
  [48, 3],
]);

function retailProducts(customer: Customer, offer: Offer, random: Random, add: (product: Product) => void): void {
  const bundles = random.chance(BUNDLE_SHARE) ? (random.chance(SECOND_BUNDLE_SHARE) ? 2 : 1) : 0;
  for (let count = 0; count < bundles; count++) {
    const { lead, extras } = offer.bundle(random.next());
    add(lead);
    for (const [place, extra] of extras.entries()) if (random.chance(itemAt(EXTRA_CHANCES, place))) add(extra);
  }
  const favourite = itemAt(PRODUCTS, Math.floor(draw(customer.tastes, 0) * PRODUCTS.length)).category;
  const loose = Math.max(looseCountAt(random.next()), bundles === 0 ? 1 : 0);
  for (let count = 0; count < loose; count++) {
    // A second and third look favour the customer's category, yet keep to what is in season.
    let product = offer.product(random.next());
    for (let look = 0; look < 2 && product.category !== favourite; look++) product = offer.product(random.next());
    add(product);
  }
  if (random.chance(STAPLE_SHARE)) add(itemAt(STAPLES, Math.floor(draw(customer.tastes, 1) * STAPLES.length)));
}

/** At least one product, and none twice. */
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
  if (customer.isTrade) return caseAt(share);
  if (product.isPlaceSetting) return settingAt(share);
  if (product.isConsumable || product.pricePence < 700) return handfulAt(share);
  return product.pricePence > 3000 && share < 0.96 ? 1 : singleAt(share);
}
