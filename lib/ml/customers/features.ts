import { idCount } from '../lines.js';
import { allRows, type Groups, groupBy, indexes, median, rowsOf } from '../stats.js';

/** The orders of known customers as columns, sorted by time. A "buyer" is one customer in one currency. */
export interface Orders {
  readonly buyer: Int32Array;
  readonly at: Float64Array;
  readonly revenue: Float64Array;
  /** The number of different products in the order. */
  readonly products: Int32Array;
  /** Each buyer's currency. Unlike the other columns, this one is indexed by buyer. */
  readonly currencyOf: Int32Array;
}

/** A customer who places no order in this many days has churned. */
export const OUTLOOK_DAYS = 90;

/** What was known about a buyer at the start of some day. A "visit" is a day on which the buyer ordered. */
export interface BuyerFeatures {
  readonly buyer: number;
  /** Days since the last order. */
  readonly recency: number;
  /** Days since the first order. */
  readonly tenure: number;
  readonly orders: number;
  readonly spend: number;
  /** The revenue of the two largest orders. */
  readonly largest: number;
  readonly secondLargest: number;
  /** Spend divided by the currency's median order, so that it can be compared across currencies. */
  readonly relativeSpend: number;
  /** The sum of `Orders.products`. */
  readonly products: number;
  readonly visits: number;
  /** Visits in the last 90 days. */
  readonly visitsInQuarter: number;
  /** Visits in the last 365 days. */
  readonly visitsInYear: number;
  /** Visits in the 90 days that started a year ago. */
  readonly visitsInSeason: number;
  /** Visits, weighted by their age with a half-life of 90 days. */
  readonly decayedVisits: number;
  /** The label for training, which is never an input: the orders in the 90 days that followed, as far as we have them. */
  readonly laterOrders: number;
}

/** Computes the buyers' features as they were on any day. */
export class Buyers {
  private readonly ordersByBuyer: Groups;

  constructor(readonly orders: Orders) {
    this.ordersByBuyer = groupBy(allRows(orders.at.length), orders.currencyOf.length, (row) => orders.buyer[row]!);
  }

  /** The median revenue of the orders before a day, by currency. It is at least 0.01, so it is safe to divide by. */
  medianOrders(day: number): number[] {
    const { at, buyer, revenue, currencyOf } = this.orders;
    const byCurrency = indexes(idCount(currencyOf)).map((): number[] => []);
    for (let row = 0; row < at.length && at[row]! < day; row++) {
      byCurrency[currencyOf[buyer[row]!]!]!.push(revenue[row]!);
    }
    return byCurrency.map((amounts) => Math.max(amounts.length > 0 ? median(amounts) : 0, 0.01));
  }

  /**
   * The features of the buyers who had ordered before `day`.
   *
   * @param maxBuyers If there are more buyers than this in all, only an evenly spaced sample of them is looked at.
   */
  featuresAt(day: number, maxBuyers = Number.POSITIVE_INFINITY): BuyerFeatures[] {
    const { currencyOf } = this.orders;
    const medianOrders = this.medianOrders(day);
    const stride = Math.max(Math.ceil(currencyOf.length / maxBuyers), 1);
    const found: BuyerFeatures[] = [];
    for (let buyer = 0; buyer < currencyOf.length; buyer += stride) {
      const features = this.featuresOf(buyer, day, medianOrders[currencyOf[buyer]!]!);
      if (features.orders > 0) found.push(features);
    }
    return found;
  }

  private featuresOf(buyer: number, day: number, medianOrder: number): BuyerFeatures {
    const { at, revenue, products } = this.orders;
    const features = {
      buyer,
      recency: 0,
      tenure: 0,
      orders: 0,
      spend: 0,
      largest: 0,
      secondLargest: 0,
      relativeSpend: 0,
      products: 0,
      visits: 0,
      visitsInQuarter: 0,
      visitsInYear: 0,
      visitsInSeason: 0,
      decayedVisits: 0,
      laterOrders: 0,
    };
    let lastVisit: number | undefined;
    for (const row of rowsOf(this.ordersByBuyer, buyer)) {
      const age = day - at[row]!;
      if (age <= 0) {
        if (age > -OUTLOOK_DAYS) features.laterOrders++;
        continue;
      }
      if (features.orders === 0) features.tenure = age;
      features.orders++;
      features.recency = age;
      features.spend += revenue[row]!;
      features.secondLargest = Math.max(features.secondLargest, Math.min(features.largest, revenue[row]!));
      features.largest = Math.max(features.largest, revenue[row]!);
      features.products += products[row]!;

      if (Math.floor(at[row]!) === lastVisit) continue;
      lastVisit = Math.floor(at[row]!);
      features.visits++;
      features.decayedVisits += 0.5 ** (age / OUTLOOK_DAYS);
      if (age <= OUTLOOK_DAYS) features.visitsInQuarter++;
      if (age <= 365) features.visitsInYear++;
      if (age <= 365 && age >= 365 - OUTLOOK_DAYS) features.visitsInSeason++;
    }
    features.relativeSpend = Math.max(features.spend, 0) / medianOrder;
    return features;
  }
}
