import { type Chooser, weighted } from '../common/random.js';
import { BUNDLES, type Bundle } from './bundles.js';
import { DAYS, type Day, isBlackFridayWeekend } from './calendar.js';
import { PRODUCTS, type Product } from './products.js';
import { demand, type Season } from './seasons.js';

/** What sells on a day, and at what price. */
export interface Offer {
  readonly product: Chooser<Product>;
  readonly bundle: Chooser<Bundle>;
  pricePence(product: Product, isTrade: boolean): number;
  costPence(product: Product): number;
}

const YEARLY_PRICE_RISE = 0.04;
const YEARLY_COST_RISE = 0.05;
// These three are shares of the list price.
const TRADE_PRICE = 0.75;
const BLACK_FRIDAY_PRICE = 0.85;
const CLEARANCE_PRICE = 0.7;

/** By month, from 0 for January: the season whose products are sold off. */
const CLEARED_SEASONS: Readonly<Record<number, Season>> = { 0: 'christmas', 8: 'summer' };

function offerOfDay(day: Day): Offer {
  const demandFor = (product: Product): number =>
    demand(product.season, day.timeOfYear) * (1 + (product.trend * day.index) / DAYS.length);
  const month = Math.floor(day.timeOfYear);
  const cleared = CLEARED_SEASONS[month];
  const shopPrice = isBlackFridayWeekend(day) ? BLACK_FRIDAY_PRICE : 1;
  return {
    product: weighted(PRODUCTS.map((product) => [product, product.appeal * demandFor(product)])),
    bundle: weighted(BUNDLES.map((bundle) => [bundle, bundle.weight * demandFor(bundle.lead)])),
    pricePence(product, isTrade) {
      const list = 5 * Math.round((product.pricePence * (1 + YEARLY_PRICE_RISE * day.year)) / 5);
      if (product.category === 'Postage') return list;
      if (product.season === cleared) return Math.round(list * CLEARANCE_PRICE);
      return Math.round(list * (isTrade ? TRADE_PRICE : shopPrice));
    },
    costPence: (product) => Math.round(product.costPence * (1 + YEARLY_COST_RISE * day.year)),
  };
}

export function dailyOffers(): (day: Day) => Offer {
  const offers = new Array<Offer | undefined>(DAYS.length).fill(undefined);
  return (day) => {
    const offer = offers[day.index] ?? offerOfDay(day);
    offers[day.index] = offer;
    return offer;
  };
}
