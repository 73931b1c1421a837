import type { Dashboard } from '../data.js';
import { byColumn, distinct, split, sum } from './aggregate.js';
import type { Selection } from './selection.js';

// Two ways to split the change of sales between two periods. `v_revenue_change` has the same splits by month, in SQL.

/** An amount is money, or units if the files have no prices. */
export interface Part {
  readonly name: string;
  readonly amount: number;
}

/** The parts add up to `now` less `before`, exactly. */
export interface Waterfall {
  readonly before: number;
  readonly parts: readonly Part[];
  readonly now: number;
}

export interface Volumes {
  readonly sales: number;
  readonly units: number;
  readonly orders: number;
  /** The orders of known customers. */
  readonly knownOrders: number;
  readonly customers: number;
}

/** The selection must have no summed months. */
function volumesOf(selection: Selection): Volumes {
  const { order, customer } = selection.data.facts.orders;
  const rows = selection.rows('orders');
  const known = rows.filter((row) => customer[row] !== 0);
  return {
    sales: sum(rows, selection.measureOf('orders')),
    units: sum(rows, selection.orderAmounts.quantity),
    orders: distinct(rows, order),
    knownOrders: distinct(known, order),
    customers: distinct(known, customer),
  };
}

export type Drivers = Readonly<Record<'customers' | 'frequency' | 'guests' | 'basket' | 'price', number>>;

/**
 * Sales are (customers × orders per customer + guests' orders) × units per order × price. The factors are moved from
 * their earlier to their later values one at a time, in that order. Each level of sales is rounded, and each part is the
 * difference of two levels, so no rounding is left over.
 */
export function driversOf(before: Volumes, now: Volumes): Drivers {
  // With no earlier orders there is no earlier order value, and the whole change is put down to the orders.
  const valued = before.orders > 0 ? before : now;
  const atOrders = (orders: number): number =>
    valued.orders > 0 ? Math.round(valued.sales * (orders / valued.orders)) : 0;
  const guestOrders = before.orders - before.knownOrders;
  const atUsualRate = before.customers > 0 ? (now.customers * before.knownOrders) / before.customers : now.knownOrders;
  const withCustomers = atOrders(atUsualRate + guestOrders);
  const withFrequency = atOrders(now.knownOrders + guestOrders);
  const withGuests = atOrders(now.orders);
  const withBasket = before.units > 0 ? Math.round(before.sales * (now.units / before.units)) : withGuests;
  return {
    customers: withCustomers - before.sales,
    frequency: withFrequency - withCustomers,
    guests: withGuests - withFrequency,
    basket: withBasket - withGuests,
    price: now.sales - withBasket,
  };
}

export function waterfallByDriver(before: Selection, now: Selection): Waterfall {
  const volumes = [volumesOf(before), volumesOf(now)] as const;
  const { customers, frequency, guests, basket, price } = driversOf(...volumes);
  const hasCustomers = volumes.some(({ knownOrders }) => knownOrders > 0);
  const hasGuests = volumes.some(({ orders, knownOrders }) => orders > knownOrders);
  return waterfall(before, now, [
    hasCustomers && { name: 'Customers', amount: customers },
    hasCustomers && { name: 'Orders per customer', amount: frequency },
    hasGuests && { name: hasCustomers ? 'Guest orders' : 'Orders', amount: guests },
    { name: 'Units per order', amount: basket },
    now.hasPrices && { name: 'Price per unit', amount: price },
  ]);
}

/** The day of each customer's first order, under any filter and in any currency. */
function firstDays({ facts, names, earlierCustomers }: Dashboard): Float64Array {
  const { customer, day } = facts.orders;
  const first = new Float64Array(names.customer.length).fill(Infinity);
  for (let row = 0; row < day.length; row++) first[customer[row]!] = Math.min(first[customer[row]!]!, day[row]!);
  for (const index of earlierCustomers) first[index] = -Infinity;
  return first;
}

/** Returns undefined if no known customer bought in either period. */
export function waterfallByCustomer(before: Selection, now: Selection): Waterfall | undefined {
  const { facts, names } = now.data;
  const byCustomer = byColumn(facts.orders.customer, names.customer);
  const earlier = split(before.rows('orders'), byCustomer);
  const later = split(now.rows('orders'), byCustomer);
  const first = firstDays(now.data);
  const measure = now.measureOf('orders');
  const groupOf = (customer: number): string => {
    if (customer === 0) return 'Guests';
    if (earlier[customer]!.length > 0) return later[customer]!.length > 0 ? 'Continuing customers' : 'Lapsed customers';
    return first[customer]! > before.filter.to ? 'New customers' : 'Returning customers';
  };
  const amounts = new Map(['New', 'Returning', 'Continuing', 'Lapsed'].map((kind) => [`${kind} customers`, 0]));
  const buyers = [...names.customer.keys()].filter((index) => earlier[index]!.length + later[index]!.length > 0);
  if (buyers.every((customer) => customer === 0)) return undefined;
  for (const customer of buyers) {
    const group = groupOf(customer);
    amounts.set(group, (amounts.get(group) ?? 0) + sum(later[customer]!, measure) - sum(earlier[customer]!, measure));
  }
  return waterfall(
    before,
    now,
    [...amounts].map(([name, amount]) => ({ name, amount })),
  );
}

/** Adds the two totals to the parts of the change in sales, and on a net basis the change in returns. */
function waterfall(before: Selection, now: Selection, parts: readonly (Part | false)[]): Waterfall {
  const sold = (selection: Selection): number => sum(selection.rows('orders'), selection.measureOf('orders'));
  const returned = (selection: Selection): number =>
    now.filter.isNet ? sum(selection.rows('returns'), selection.measureOf('returns')) : 0;
  const returns = (returned(before) !== 0 || returned(now) !== 0) && {
    name: 'Returns',
    amount: returned(before) - returned(now),
  };
  return {
    before: sold(before) - returned(before),
    parts: [...parts, returns].filter((part) => part !== false),
    now: sold(now) - returned(now),
  };
}
