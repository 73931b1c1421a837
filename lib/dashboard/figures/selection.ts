import { allRows } from '../../ml/stats.js';
import {
  type Column,
  type Dashboard,
  type DayRange,
  type FactName,
  type Facts,
  FILTER_DIMENSIONS,
  type FilterDimension,
} from '../data.js';
import { type Rows, runsOf, where } from './aggregate.js';
import { cached } from './cache.js';
import { firstDayOf, lastDayOf, monthOf, parseDate, yearRange } from './calendar.js';

/** The filters as text, from the page's address. */
export type Choices = Readonly<
  Partial<Record<'from' | 'to' | 'year' | 'currency' | 'basis' | FilterDimension, string>>
>;

/** The index in `Names` that a filter has when it lets every value through. */
export const ALL = 0;

/** Each dimension is an index into `Names`, or `ALL`, or -1 for a value that the lake lacks. */
export interface Filter extends Readonly<Record<FilterDimension | 'currency', number>> {
  /** The first and the last day, both included. */
  readonly from: number;
  readonly to: number;
  /** True when the reader has chosen no dates. Rows on stray days then count too, though they are outside the range. */
  readonly isAllDates: boolean;
  /** Whether rankings, profit and changes are after returns. */
  readonly isNet: boolean;
  /** Set on the page of one product or customer. It filters only the facts that have that column. */
  readonly only?: { readonly dimension: 'product' | 'customer'; readonly index: number };
}

export function filterOf(data: Dashboard, choices: Choices): Filter {
  const indexOf = (name: FilterDimension | 'currency'): number => data.names[name].indexOf(choices[name] ?? '');
  const chosen = chosenDates(data, choices);
  const [from, to] = chosen ? widenToSummedMonths(data, chosen) : data.span;
  return {
    from,
    to,
    isAllDates: chosen === undefined,
    isNet: choices.basis !== 'gross',
    store: indexOf('store'),
    country: indexOf('country'),
    category: indexOf('category'),
    currency: indexOf('currency') > 0 ? indexOf('currency') : data.mainCurrency,
  };
}

/** Returns undefined if the address holds no valid date or year. */
export function chosenDates({ span, strayDays }: Dashboard, choices: Choices): DayRange | undefined {
  const from = parseDate(choices.from);
  const to = parseDate(choices.to);
  const year = /^\d{4}$/.test(choices.year ?? '') ? yearRange(Number(choices.year)) : undefined;
  if (from === undefined && to === undefined && year === undefined) return undefined;
  // An end that is left open stops at the default range, unless the other end is already beyond that range.
  const earliest = year?.[0] ?? (from === undefined && to! >= span[0] ? span[0] : -Infinity);
  const latest = year?.[1] ?? (to === undefined && from! <= span[1] ? span[1] : Infinity);
  return trimToData([Math.max(from ?? earliest, earliest), Math.min(to ?? latest, latest)], span, strayDays);
}

/** Trims a range to the days that can have rows: the usual ones, and the stray ones. It ends before it starts if none can. */
export function trimToData([from, to]: DayRange, usual: DayRange, strayDays: readonly number[]): DayRange {
  const overlap: DayRange = [Math.max(from, usual[0]), Math.min(to, usual[1])];
  const days = strayDays.filter((day) => day >= from && day <= to);
  if (overlap[0] <= overlap[1]) days.push(...overlap);
  return days.length > 0 ? [Math.min(...days), Math.max(...days)] : overlap;
}

/** A summed month cannot be split, so a range that starts or ends in one takes all of it. */
function widenToSummedMonths({ detail, span, strayDays }: Dashboard, [from, to]: DayRange): DayRange {
  if (detail.dailyFrom === undefined || from > to) return [from, to];
  const first = from < detail.dailyFrom ? firstDayOf(monthOf(from)) : from;
  const last = to < detail.dailyFrom ? lastDayOf(monthOf(to)) : to;
  return trimToData([first, last], span, strayDays);
}

/** Columns for the rows of `orders`, with their sales in one category or in all. `category` is that one, where a row has it. */
const orderColumnsIn = cached(({ facts: { orders, orderCategories: parts } }, chosen: number) => {
  const revenue = new Float64Array(orders.day.length);
  const quantity = new Float64Array(orders.day.length);
  const category = new Int32Array(orders.day.length);
  for (let part = 0; part < parts.category.length; part++) {
    if (chosen !== ALL && parts.category[part] !== chosen) continue;
    const row = parts.orderRow[part]!;
    revenue[row]! += parts.revenue[part]!;
    quantity[row]! += parts.quantity[part]!;
    category[row] = chosen;
  }
  return { revenue, quantity, category };
});

const rowsInCurrency = cached(({ facts }, currency: number): Record<FactName, Rows> => {
  const rowsOf = (fact: FactName): Rows => where(allRows(facts[fact].day.length), facts[fact].currency, currency);
  return { orders: rowsOf('orders'), products: rowsOf('products'), returns: rowsOf('returns') };
});

/** The rows that pass a filter. Each fact is scanned once, when its rows are first needed. */
export class Selection {
  private readonly cachedRows: Partial<Record<FactName, Rows>> = {};
  private cachedProductRows: Rows[] | undefined;

  constructor(
    readonly data: Dashboard,
    readonly filter: Filter,
  ) {}

  /** The same selection without its filter on one dimension. */
  withAll(dimension: FilterDimension): Selection {
    return this.filter[dimension] === ALL ? this : new Selection(this.data, { ...this.filter, [dimension]: ALL });
  }

  /** The selection for one product or customer. A product is in one category, so that filter is dropped for it. */
  withOnly(dimension: 'product' | 'customer', index: number): Selection {
    const category = dimension === 'product' ? ALL : this.filter.category;
    return new Selection(this.data, { ...this.filter, category, only: { dimension, index } });
  }

  withDates([from, to]: DayRange): Selection {
    return new Selection(this.data, { ...this.filter, from, to, isAllDates: false });
  }

  /** Only the rows within the date range, for a chart over time, which has no place for the stray days outside it. */
  get inRange(): Selection {
    const { from, to, isAllDates } = this.filter;
    return isAllDates && this.data.strayDays.length > 0 ? this.withDates([from, to]) : this;
  }

  /** Whether the selection includes summed months, whose rows have no order or customer. */
  get hasSummedMonths(): boolean {
    const { dailyFrom } = this.data.detail;
    return dailyFrom !== undefined && (this.filter.isAllDates || this.filter.from < dailyFrom);
  }

  /** The selection without its summed months. */
  get daily(): Selection {
    const { from, to } = this.filter;
    return this.hasSummedMonths ? this.withDates([Math.max(from, this.data.detail.dailyFrom!), to]) : this;
  }

  get hasPrices(): boolean {
    return !this.data.unpricedCurrencies.includes(this.filter.currency);
  }

  /** The field of a row of figures that rankings go by. */
  get basis(): 'netSales' | 'sales' {
    return this.filter.isNet ? 'netSales' : 'sales';
  }

  /** The sales of each row of `orders`, as far as they are in the chosen category. */
  get orderAmounts(): Readonly<Record<'revenue' | 'quantity', Column>> {
    return orderColumnsIn(this.data, this.filter.category);
  }

  /** The column that measures sales in a fact: money, or units if the files have no prices. */
  measureOf(fact: keyof Facts): Column {
    const { facts } = this.data;
    if (fact === 'returns') return facts.returns[this.hasPrices ? 'amount' : 'quantity'];
    return (fact === 'orders' ? this.orderAmounts : facts[fact])[this.hasPrices ? 'revenue' : 'quantity'];
  }

  rows(fact: FactName): Rows {
    this.cachedRows[fact] ??= this.scan(fact);
    return this.cachedRows[fact];
  }

  /** The rows of `products`, with a list for each product that has any. */
  get productRows(): readonly Rows[] {
    this.cachedProductRows ??= runsOf(this.rows('products'), this.data.facts.products.product);
    return this.cachedProductRows;
  }

  private scan(fact: FactName): Rows {
    const { data, filter } = this;
    const { from, to, isAllDates, only } = filter;
    const columns: Readonly<Record<string, Column>> = data.facts[fact];
    let rows = rowsInCurrency(data, filter.currency)[fact];
    if (only && columns[only.dimension]) rows = where(rows, columns[only.dimension]!, only.index);
    // The rows of a summed month are dated on its first day, which may be before the first sale.
    const first = this.hasSummedMonths && from <= to ? firstDayOf(monthOf(from)) : from;
    if (!isAllDates) rows = where(rows, data.facts[fact].day, first, to);
    for (const dimension of FILTER_DIMENSIONS) {
      if (filter[dimension] === ALL) continue;
      rows = where(rows, columns[dimension] ?? orderColumnsIn(data, filter.category).category, filter[dimension]);
    }
    return rows;
  }
}
