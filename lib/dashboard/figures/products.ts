import { type Column, type Dashboard, estimatedProfit, type FactName } from '../data.js';
import { compareKeys, moneyPer, type Rows, sumBy } from './aggregate.js';
import { cached } from './cache.js';
import type { Grain } from './calendar.js';
import type { Selection } from './selection.js';
import { type TrendPoint, timelineOf } from './time.js';

export type Tier = 'Low' | 'Medium' | 'High';

export interface Product {
  /** The index in `Names`. */
  readonly index: number;
  readonly sku: string;
  readonly name: string;
  category: string;
  quantity: number;
  netQuantity: number;
  revenue: number;
  netRevenue: number;
  profit: number;
  /** The profit less the returns at the product's margin over all dates, since a return names no cost. */
  netProfit: number;
  isEstimated: boolean;
  /** False for a product that was only returned. */
  isSold: boolean;
  salesTier?: Tier;
  profitTier?: Tier;
}

export const BY_REVENUE = { gross: 'revenue', net: 'netRevenue' } as const;

export const BY_UNITS = { gross: 'quantity', net: 'netQuantity' } as const;

/** The profit of each row of `products`. */
const profitsOf = cached(({ facts: { products }, profitShare }): Column => {
  const profits = new Float64Array(products.day.length);
  for (let row = 0; row < profits.length; row++) {
    profits[row] = products.profitOverEstimate[row]! + estimatedProfit(products.revenue[row]!, profitShare);
  }
  return profits;
});

/** Each product's profit as a share of its revenue, over all its sales in a currency. */
const marginsOf = cached(({ facts: { products }, names, profitShare }, currency: number): Float64Array => {
  const revenue = new Float64Array(names.product.length);
  const overEstimate = new Float64Array(names.product.length);
  for (let row = 0; row < products.day.length; row++) {
    if (products.currency[row] !== currency) continue;
    revenue[products.product[row]!]! += products.revenue[row]!;
    overEstimate[products.product[row]!]! += products.profitOverEstimate[row]!;
  }
  return revenue.map((amount, index) => profitShare + (amount > 0 ? overEstimate[index]! / amount : 0));
});

function setSales(product: Product, rows: Rows, data: Dashboard): void {
  const sold = data.facts.products;
  const profits = profitsOf(data);
  let quantity = 0;
  let revenue = 0;
  let profit = 0;
  let estimates = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    quantity += sold.quantity[row]!;
    revenue += sold.revenue[row]!;
    profit += profits[row]!;
    estimates += sold.isEstimated[row]!;
  }
  product.netQuantity = product.quantity = quantity;
  product.netRevenue = product.revenue = revenue;
  product.profit = profit;
  product.isEstimated = estimates > 0;
  product.isSold = true;
}

/** The products that were sold or returned, in no order and with no tiers. */
export function productSalesOf(selection: Selection): Product[] {
  const { data, filter } = selection;
  const { products: sold, returns } = data.facts;
  const found = new Map<number, Product>();
  const productAt = (index: number, category: number): Product => {
    const product = found.get(index) ?? {
      index,
      sku: data.names.product[index]!,
      name: data.productNames[index]!,
      category: data.names.category[category]!,
      quantity: 0,
      netQuantity: 0,
      revenue: 0,
      netRevenue: 0,
      profit: 0,
      netProfit: 0,
      isEstimated: false,
      isSold: false,
    };
    found.set(index, product);
    return product;
  };
  for (const rows of selection.productRows) {
    setSales(productAt(sold.product[rows[0]!]!, sold.category[rows[0]!]!), rows, data);
  }
  for (const row of selection.rows('returns')) {
    const product = productAt(returns.product[row]!, returns.category[row]!);
    product.netQuantity -= returns.quantity[row]!;
    product.netRevenue -= returns.amount[row]!;
  }
  // Index 0 collects the lines that are in no ranking, such as postage.
  const all = [...found.values()].filter(({ index }) => index > 0);
  const margins = marginsOf(data, filter.currency);
  for (const product of all) {
    product.netProfit = product.profit - Math.round((product.revenue - product.netRevenue) * margins[product.index]!);
  }
  return all;
}

/** The products with their tiers, by revenue on the selection's basis, or by units if the files have no prices. */
export function productsOf(selection: Selection): Product[] {
  const { isNet } = selection.filter;
  const measure = (selection.hasPrices ? BY_REVENUE : BY_UNITS)[isNet ? 'net' : 'gross'];
  const ranked = rankBy(productSalesOf(selection), measure);
  const withSales = ranked.filter(({ isSold }) => isSold);
  setTiers(withSales, measure, 'salesTier');
  if (selection.hasPrices) setTiers(withSales, isNet ? 'netProfit' : 'profit', 'profitTier');
  return ranked;
}

export type Measure = 'revenue' | 'netRevenue' | 'quantity' | 'netQuantity' | 'profit' | 'netProfit';

/** Sorts by a measure, times `sign`, and then by SKU. */
function sortedBy(products: readonly Product[], measure: Measure, sign: 1 | -1): Product[] {
  return products
    .map((product) => ({ product, value: sign * product[measure] }))
    .sort((a, b) => a.value - b.value || compareKeys(a.product.sku, b.product.sku))
    .map(({ product }) => product);
}

export const rankBy = (products: readonly Product[], measure: Measure): Product[] => sortedBy(products, measure, -1);

/** The first of `rankBy`, without the cost of sorting the others. */
export function bestBy(products: readonly Product[], measure: Measure): Product | undefined {
  const most = products.reduce((most, product) => Math.max(most, product[measure]), -Infinity);
  return rankBy(
    products.filter((product) => product[measure] === most),
    measure,
  )[0];
}

/** Splits the products into thirds as SQL's ntile(3) does: if they cannot be equal, the lower ones are larger. */
function setTiers(products: readonly Product[], measure: Measure, tier: 'salesTier' | 'profitTier'): void {
  const low = Math.ceil(products.length / 3);
  const medium = low + Math.ceil((products.length - low) / 2);
  sortedBy(products, measure, 1).forEach((product, place) => {
    product[tier] = place < low ? 'Low' : place < medium ? 'Medium' : 'High';
  });
}

/** The sales and returns of one product in a period. */
export interface ProductPoint extends TrendPoint {
  readonly quantity: number;
  /** The average price of a unit, if any was sold. */
  readonly price: number | undefined;
}

/** @param selection A selection for one product. */
export function productTrendOf(selection: Selection, grain: Grain): ProductPoint[] {
  const { products } = selection.data.facts;
  const { periods, rowsOf, groupingOf } = timelineOf(selection, grain);
  const sumOf = (fact: FactName, values: Column): Float64Array => sumBy(rowsOf(fact), groupingOf(fact), values);
  const sales = sumOf('products', selection.measureOf('products'));
  const returned = sumOf('returns', selection.measureOf('returns'));
  const quantity = sumOf('products', products.quantity);
  return periods.map((period, at) => ({
    ...period,
    sales: sales[at]!,
    netSales: sales[at]! - returned[at]!,
    orders: undefined,
    quantity: quantity[at]!,
    price: selection.hasPrices ? moneyPer(sales[at]!, quantity[at]!) : undefined,
  }));
}

/** The share of the sold units that came back. */
export const returnRate = ({ quantity, netQuantity }: Product): number | undefined =>
  quantity > 0 ? (quantity - netQuantity) / quantity : undefined;

/** A product's name, with its SKU where another in the list has that name too. */
export function nameAmong(
  list: readonly Pick<Product, 'sku' | 'name'>[],
  { sku, name }: Pick<Product, 'sku' | 'name'>,
): string {
  return list.some((other) => other.name === name && other.sku !== sku) ? `${name} (${sku})` : name;
}
