import { allRows, type Groups, groupBy, indexes, median, rowsOf } from '../stats.js';

/** The orders of known customers, by time. A buyer is a customer in one currency. */
export interface Orders {
  readonly buyer: Int32Array;
  readonly at: Float64Array;
  readonly revenue: Float64Array;
  /** How many different products. */
  readonly products: Int32Array;
  /** By buyer. */
  readonly currencyOf: Int32Array;
}

export const OUTLOOK_DAYS = 90;

/** What is known of a buyer on some day. Ages are in days. */
export interface Habits {
  readonly buyer: number;
  readonly recency: number;
  readonly tenure: number;
  readonly orders: number;
  readonly spend: number;
  readonly largest: number;
  readonly secondLargest: number;
  /** Spend in units of the currency's median order, which can be compared across currencies. */
  readonly size: number;
  readonly products: number;
  /** Days with an order: all, in the last 90, in the last 365, and in the 90 that started a year ago. */
  readonly visits: number;
  readonly quarter: number;
  readonly year: number;
  readonly season: number;
  /** Visits, each counting half for every 90 days of its age. */
  readonly warmth: number;
  /** What followed within 90 days, as far as the orders reach. */
  readonly laterOrders: number;
}

export class Buyers {
  private readonly groups: Groups;

  constructor(readonly orders: Orders) {
    this.groups = groupBy(allRows(orders.at.length), orders.currencyOf.length, (row) => orders.buyer[row]!);
  }

  /** Each currency's median order before a day. */
  usualOrders(day: number): number[] {
    const { at, buyer, revenue, currencyOf } = this.orders;
    const byCurrency: number[][] = [];
    for (let row = 0; row < at.length && at[row]! < day; row++) {
      byCurrency[currencyOf[buyer[row]!]!] ??= [];
      byCurrency[currencyOf[buyer[row]!]!]!.push(revenue[row]!);
    }
    return byCurrency.map((amounts) => Math.max(median(amounts), 0.01));
  }

  /** Of those who ordered before the day, or of an even sample of about `most` of all buyers. */
  habitsAt(day: number, most = Number.POSITIVE_INFINITY): Habits[] {
    const { currencyOf } = this.orders;
    const usual = this.usualOrders(day);
    const stride = Math.max(Math.ceil(currencyOf.length / most), 1);
    return indexes(Math.ceil(currencyOf.length / stride)).flatMap(
      (step) => this.habitsOf(step * stride, day, usual[currencyOf[step * stride]!]!) ?? [],
    );
  }

  private habitsOf(buyer: number, day: number, usualOrder: number): Habits | undefined {
    const { at, revenue, products } = this.orders;
    const own = {
      buyer,
      recency: 0,
      tenure: 0,
      orders: 0,
      spend: 0,
      largest: 0,
      secondLargest: 0,
      size: 0,
      products: 0,
      visits: 0,
      quarter: 0,
      year: 0,
      season: 0,
      warmth: 0,
      laterOrders: 0,
    };
    let lastVisit = Number.NaN;
    for (const row of rowsOf(this.groups, buyer)) {
      const age = day - at[row]!;
      if (age <= 0) {
        if (age > -OUTLOOK_DAYS) own.laterOrders++;
        continue;
      }
      if (own.orders++ === 0) own.tenure = age;
      own.recency = age;
      own.spend += revenue[row]!;
      own.secondLargest = Math.max(own.secondLargest, Math.min(own.largest, revenue[row]!));
      own.largest = Math.max(own.largest, revenue[row]!);
      own.products += products[row]!;
      if (Math.floor(at[row]!) === lastVisit) continue;
      lastVisit = Math.floor(at[row]!);
      own.visits++;
      own.warmth += 0.5 ** (age / OUTLOOK_DAYS);
      if (age <= OUTLOOK_DAYS) own.quarter++;
      if (age <= 365) own.year++;
      if (age <= 365 && age >= 365 - OUTLOOK_DAYS) own.season++;
    }
    own.size = Math.max(own.spend, 0) / usualOrder;
    return own.orders > 0 ? own : undefined;
  }
}
