import { Random, subkey, weighted } from '../common/random.js';
import { chooseProducts, chooseQuantity } from './baskets.js';
import type { Day } from './calendar.js';
import { type Customer, customerChooser, HOME_COUNTRY } from './customers.js';
import { chooseDelivery, type Delivery } from './delivery.js';
import { dailyOffers } from './offer.js';
import { POSTAGE, type Product } from './products.js';

const FLAW_WEIGHTS = [
  ['duplicate', 30],
  ['stray_spaces', 20],
  ['no_description', 15],
  ['free_item', 12],
  ['zero_quantity', 7],
  ['negative_price', 4],
  ['unreadable_quantity', 4],
  ['impossible_date', 4],
  ['too_few_fields', 4],
] as const;

export type Flaw = (typeof FLAW_WEIGHTS)[number][0];

export interface Line {
  readonly product: Product;
  readonly quantity: number;
  readonly pricePence: number;
  readonly costPence: number;
  /** The deliberate error with which this line is exported, if any. */
  readonly flaw: Flaw | undefined;
}

export interface Order {
  readonly invoice: string;
  readonly customer: Customer;
  readonly delivery: Delivery;
  readonly lines: readonly Line[];
}

const FIRST_INVOICE = 100001;
const FLAWED_SHARE = 0.005;
const POSTAGE_SHARE = 0.45;
const flawAt = weighted<Flaw>(FLAW_WEIGHTS);

/**
 * Returns a function that generates an order from its number and its day alone. So a return can generate its order
 * again, and no order is stored.
 */
export function orderSource(key: number, expectedOrders: number): (number: number, day: Day) => Order {
  const customerOf = customerChooser(subkey(key, 0), expectedOrders);
  const ordersKey = subkey(key, 1);
  const offerOn = dailyOffers();
  return (number, day) => {
    const random = new Random(subkey(ordersKey, number));
    const customer = customerOf(number, random);
    const offer = offerOn(day);
    const products = chooseProducts(customer, offer, random);
    if (customer.country !== HOME_COUNTRY && !customer.isTrade && random.chance(POSTAGE_SHARE)) products.push(POSTAGE);
    const lines = products.map((product) => ({
      product,
      quantity: product === POSTAGE ? 1 : chooseQuantity(product, customer, random),
      pricePence: offer.pricePence(product, customer.isTrade),
      costPence: offer.costPence(product),
      flaw: random.chance(FLAWED_SHARE) ? flawAt(random.next()) : undefined,
    }));
    return { invoice: String(FIRST_INVOICE + number), customer, delivery: chooseDelivery(customer, random), lines };
  };
}
