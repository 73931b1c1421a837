import type { Dashboard } from '../data.js';

const MAX_WEEKS = 52;

/** A product's units in each whole week before a Monday. Where `product` is 0, it is the shop's revenue in a currency. */
export function weeksBefore(
  { facts, sold, detail }: Dashboard,
  monday: number,
  product: number,
  currency: number,
): { day: number; value: number }[] {
  const firstDay = Math.max(detail.dailyFrom ?? sold[0], sold[0]);
  const weeks = Math.max(Math.min(MAX_WEEKS, Math.floor((monday - firstDay) / 7)), 0);
  const start = monday - 7 * weeks;
  const values = new Float64Array(weeks);
  const { products } = facts;
  const isRevenue = product === 0;
  const measure = isRevenue ? products.revenue : products.quantity;
  for (let row = 0; row < products.day.length; row++) {
    const day = products.day[row]!;
    const matches = isRevenue ? products.currency[row] === currency : products.product[row] === product;
    if (matches && day >= start && day < monday) values[Math.floor((day - start) / 7)]! += measure[row]!;
  }
  return [...values].map((value, week) => ({ day: start + 7 * week, value }));
}
