import { allRows } from '../../ml/stats.js';
import { byColumn, type GroupTotals, split } from './aggregate.js';
import { cached } from './cache.js';
import { ALL, type Selection } from './selection.js';

const rowsByCategory = cached(({ facts: { orderCategories }, names }) =>
  split(allRows(orderCategories.category.length), byColumn(orderCategories.category, names.category)),
);

/** Sums and counts in a single pass, because `orderCategories` can have ten times as many rows as `orders`. */
export function categoryTotalsOf(selection: Selection): GroupTotals[] {
  const { data, filter } = selection;
  const { order, customer } = data.facts.orders;
  const { orderRow } = data.facts.orderCategories;
  const measure = selection.measureOf('orderCategories');
  const isSelected = new Uint8Array(order.length);
  for (const row of selection.rows('orders')) isSelected[row] = 1;
  // For each id, the last category in which it was seen. No row has category 0.
  const orderSeenIn = new Int32Array(order.length + 1);
  const customerSeenIn = new Int32Array(data.names.customer.length);
  return rowsByCategory(data).map((rows, category) => {
    const totals = { isEmpty: true, sales: 0, orders: 0, customers: 0 };
    if (filter.category !== ALL && filter.category !== category) return totals;
    // Marks null as seen, so that it is never counted.
    orderSeenIn[0] = customerSeenIn[0] = category;
    for (let at = 0; at < rows.length; at++) {
      const row = orderRow[rows[at]!]!;
      if (isSelected[row] === 0) continue;
      totals.isEmpty = false;
      totals.sales += measure[rows[at]!]!;
      if (orderSeenIn[order[row]!] !== category) totals.orders++;
      if (customerSeenIn[customer[row]!] !== category) totals.customers++;
      orderSeenIn[order[row]!] = customerSeenIn[customer[row]!] = category;
    }
    return totals;
  });
}
