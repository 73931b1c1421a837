import type { Column, Dashboard, Dimension } from '../data.js';
import { byColumn, compareKeys, distinctIn, type GroupTotals, split, sum, sumBy } from './aggregate.js';
import { categoryTotalsOf } from './category-totals.js';
import type { Selection } from './selection.js';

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

function groupTotalsOf(selection: Selection, dimension: BreakdownDimension): GroupTotals[] {
  if (dimension === 'category') return categoryTotalsOf(selection);
  const { facts, names } = selection.data;
  const fact = dimension === 'brand' ? 'products' : 'orders';
  const keys = dimension === 'brand' ? facts.products.brand : facts.orders[dimension];
  const groups = split(selection.rows(fact), byColumn(keys, names[dimension]));
  const orders = fact === 'orders' ? distinctIn(groups, facts.orders.order) : [];
  const customers = fact === 'orders' ? distinctIn(groups, facts.orders.customer) : [];
  return groups.map((rows, index) => ({
    isEmpty: rows.length === 0,
    sales: sum(rows, selection.measureOf(fact)),
    orders: orders[index],
    customers: customers[index],
  }));
}

/** Sales by one dimension, the largest first. */
export function breakdown(selection: Selection, dimension: BreakdownDimension): Share[] {
  const { facts, names } = selection.data;
  const labels = names[dimension];
  const returnKeys = (facts.returns as Partial<Record<Dimension, Column>>)[dimension];
  const returned =
    returnKeys && sumBy(selection.rows('returns'), byColumn(returnKeys, labels), selection.measureOf('returns'));
  return groupTotalsOf(selection, dimension)
    .flatMap(({ isEmpty, sales, ...counts }, index) => {
      if (isEmpty && !returned?.[index]) return [];
      return {
        name: labels[index] || NOT_AVAILABLE,
        sales,
        netSales: returned && sales - returned[index]!,
        ...(!selection.hasSummedMonths && counts),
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
