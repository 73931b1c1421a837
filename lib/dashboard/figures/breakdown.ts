import { allRows } from '../../ml/stats.js';
import type { Column, Dashboard, Dimension, Facts } from '../data.js';
import { byColumn, compareKeys, distinctIn, type Rows, split, sum, sumBy, valuesAt } from './aggregate.js';
import { cached } from './cache.js';
import { ALL, type Selection } from './selection.js';

export const NOT_AVAILABLE = 'Not Available';

/** Whether any row has a real value for a dimension. Without the `regions` setting, every customer's region is Other. */
export function isKnown({ names }: Dashboard, dimension: Dimension): boolean {
  const placeholder = dimension === 'region' ? 'Other' : NOT_AVAILABLE;
  return names[dimension].some((name) => name !== '' && name !== placeholder);
}

/** The sales of one value of a dimension. They are money, or units if the files have no prices. */
export interface Share {
  readonly name: string;
  readonly sales: number;
  /** Missing for a dimension that returns do not have. */
  readonly netSales?: number | undefined;
  /** The counts are missing where some months are summed. */
  readonly orders?: number | undefined;
  readonly customers?: number | undefined;
}

export type BreakdownDimension = Exclude<Dimension, 'product' | 'customer' | 'currency' | 'reason' | 'orderNumber'>;

/** A share's sales on the selection's basis, or before returns where those do not have the dimension. */
export const amountOf = ({ basis }: Selection, share: Share): number => share[basis] ?? share.sales;

/** The selected rows of each value of a dimension. `orders` has them as rows of that fact, where they have an order. */
interface Groups {
  readonly fact: keyof Facts;
  readonly rows: readonly Rows[];
  readonly orders?: readonly Rows[];
}

function groupsOf(selection: Selection, dimension: BreakdownDimension): Groups {
  if (dimension === 'category') return categoryGroupsOf(selection);
  const { facts, names } = selection.data;
  if (dimension === 'brand') {
    return { fact: 'products', rows: split(selection.rows('products'), byColumn(facts.products.brand, names.brand)) };
  }
  const rows = split(selection.rows('orders'), byColumn(facts.orders[dimension], names[dimension]));
  return { fact: 'orders', rows, orders: rows };
}

const rowsByCategory = cached(
  ({
    facts: {
      orderCategories: { category },
    },
    names,
  }) => split(allRows(category.length), byColumn(category, names.category)),
);

function categoryGroupsOf(selection: Selection): Groups {
  const { data, filter } = selection;
  const { orderRow } = data.facts.orderCategories;
  const isSelected = new Uint8Array(data.facts.orders.day.length);
  for (const row of selection.rows('orders')) isSelected[row] = 1;
  const rows = rowsByCategory(data).map((all, category) => {
    const kept = new Int32Array(filter.category === ALL || filter.category === category ? all.length : 0);
    let count = 0;
    for (let at = 0; at < kept.length; at++) if (isSelected[orderRow[all[at]!]!]) kept[count++] = all[at]!;
    return kept.subarray(0, count);
  });
  return { fact: 'orderCategories', rows, orders: rows.map((some) => valuesAt(some, orderRow)) };
}

/** Sales by one dimension, the largest first. */
export function breakdown(selection: Selection, dimension: BreakdownDimension): Share[] {
  const { facts, names } = selection.data;
  const labels = names[dimension];
  const groups = groupsOf(selection, dimension);
  const counts = (ids: Column): number[] =>
    groups.orders && !selection.hasSummedMonths ? distinctIn(groups.orders, ids) : [];
  const orders = counts(facts.orders.order);
  const customers = counts(facts.orders.customer);
  const returnKeys = (facts.returns as Partial<Record<Dimension, Column>>)[dimension];
  const returned =
    returnKeys && sumBy(selection.rows('returns'), byColumn(returnKeys, labels), selection.measureOf('returns'));
  const measure = selection.measureOf(groups.fact);
  return groups.rows
    .flatMap((rows, index) => {
      if (rows.length === 0 && !returned?.[index]) return [];
      const sales = sum(rows, measure);
      return {
        name: labels[index] || NOT_AVAILABLE,
        sales,
        netSales: returned && sales - returned[index]!,
        orders: orders[index],
        customers: customers[index],
      };
    })
    .sort((a, b) => amountOf(selection, b) - amountOf(selection, a) || compareKeys(a.name, b.name));
}

export interface ReturnShare {
  /** The index of the reason or the product in `Names`. */
  readonly index: number;
  /** Money, or units if the files have no prices. */
  readonly returned: number;
  readonly quantity: number;
  readonly lines: number;
}

export function returnsBy(selection: Selection, dimension: 'reason' | 'product'): ReturnShare[] {
  const { returns } = selection.data.facts;
  const labels = selection.data.names[dimension];
  const sumOf = (values: Column): Float64Array =>
    sumBy(selection.rows('returns'), byColumn(returns[dimension], labels), values);
  const returned = sumOf(selection.measureOf('returns'));
  const quantity = sumOf(returns.quantity);
  const lines = sumOf(returns.lines);
  return labels
    .map((_, index) => ({ index, returned: returned[index]!, quantity: quantity[index]!, lines: lines[index]! }))
    .filter((share) => share.index > 0 && share.lines > 0)
    .sort((a, b) => b.returned - a.returned || b.lines - a.lines || compareKeys(labels[a.index]!, labels[b.index]!));
}
