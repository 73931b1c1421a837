import { byColumn, compareKeys, distinctIn, split, sum, sumBy, total } from './aggregate.js';
import { lastDayOf, monthOf } from './calendar.js';
import type { Selection } from './selection.js';

/** Sales are money, or units if the files have no prices. */
export interface Customer {
  readonly id: string;
  readonly sales: number;
  readonly netSales: number;
  readonly orders: number;
}

/** The known customers who bought, the largest sales on the selection's basis first. */
export function customersOf({ daily, data, basis }: Selection): Customer[] {
  const { orders, returns } = data.facts;
  const ids = data.names.customer;
  const groups = split(daily.rows('orders'), byColumn(orders.customer, ids));
  const counts = distinctIn(groups, orders.order);
  const returned = sumBy(daily.rows('returns'), byColumn(returns.customer, ids), daily.measureOf('returns'));
  const measure = daily.measureOf('orders');
  return groups
    .flatMap((rows, index) => {
      if (index === 0 || rows.length === 0) return [];
      const sales = sum(rows, measure);
      return { id: ids[index]!, sales, netSales: sales - returned[index]!, orders: counts[index]! };
    })
    .sort((a, b) => b[basis] - a[basis] || compareKeys(a.id, b.id));
}

export interface ParetoPoint {
  readonly customers: number;
  readonly customerShare: number;
  readonly salesShare: number;
}

/** The Pareto curve: the cumulative share of known customers' sales, with a point for each whole percent of customers. */
export function paretoOf(customers: readonly Customer[], basis: Selection['basis']): ParetoPoint[] {
  // A customer who returned more than they bought would make the curve rise above 100% and fall again.
  const amountOf = (customer: Customer): number => Math.max(customer[basis], 0);
  const sales = total(customers.map(amountOf));
  if (sales <= 0) return [];
  const wholePercents = new Set(
    Array.from({ length: 100 }, (_, step) => Math.ceil(((step + 1) * customers.length) / 100)),
  );
  let runningTotal = 0;
  return customers.flatMap((customer, place) => {
    runningTotal += amountOf(customer);
    const count = place + 1;
    return wholePercents.has(count)
      ? { customers: count, customerShare: count / customers.length, salesShare: runningTotal / sales }
      : [];
  });
}

/** An order, or the returns of one day, whose sales and units are negative. */
export interface Purchase {
  readonly day: number;
  /** Undefined for returns. */
  readonly order: string | undefined;
  sales: number;
  units: number;
}

/** The orders and returns of a selection for one customer, the latest first. */
export function purchasesOf({ daily, data }: Selection): Purchase[] {
  const { orders, returns } = data.facts;
  const purchases = new Map<string, Purchase>();
  const add = (key: string, purchase: Purchase): void => {
    const earlier = purchases.get(key);
    if (!earlier) purchases.set(key, purchase);
    else {
      earlier.sales += purchase.sales;
      earlier.units += purchase.units;
    }
  };
  for (const row of daily.rows('orders')) {
    const order = data.names.orderNumber[orders.orderNumber[row]!];
    add(`order ${orders.order[row]}`, {
      day: orders.day[row]!,
      order,
      sales: daily.measureOf('orders')[row]!,
      units: daily.orderAmounts.quantity[row]!,
    });
  }
  for (const row of daily.rows('returns')) {
    const day = returns.day[row]!;
    add(`returns ${day}`, {
      day,
      order: undefined,
      sales: 0 - daily.measureOf('returns')[row]!,
      units: 0 - returns.quantity[row]!,
    });
  }
  return [...purchases.values()].sort((a, b) => a.day - b.day).reverse();
}

export interface Cohort {
  readonly month: number;
  readonly size: number;
  /** How many of them bought 1, 2, ... months later, up to the last month with a sale. */
  readonly later: readonly { readonly customers: number; readonly isPartial: boolean }[];
}

/** The cohorts that started within the chosen dates. */
export function cohortsOf({ data, filter }: Selection): Cohort[] {
  const counts = new Map(data.cohorts.map(({ month, later, customers }) => [`${month} ${later}`, customers]));
  const last = data.sold[1];
  return data.cohorts
    .filter(({ month, later }) => later === 0 && month >= monthOf(filter.from) && month <= monthOf(filter.to))
    .map(({ month, customers }) => ({
      month,
      size: customers,
      later: Array.from({ length: monthOf(last) - month }, (_, step) => ({
        customers: counts.get(`${month} ${step + 1}`) ?? 0,
        isPartial: lastDayOf(month + step + 1) > last,
      })),
    }));
}
