import type { Notice } from '../common/notice.js';

// The data that the dashboard file embeds. The page computes every figure from it, in the browser.

import type { Outlook } from './outlook.js';

export type Column = Int32Array | Float64Array;

/**
 * Every column holds integers. A text is an index into its list in `Names`, where 0 means null. A day is a count of days
 * since 1970-01-01. Money is in ten-thousandths, so that sums are exact.
 */
export const FACT_COLUMNS = {
  /**
   * An order's lines in one hour, whose amounts are in `orderCategories`. `order` and `customer` are ids, for distinct
   * counts. `orderNumber` is the number as the file writes it, and is kept only for known customers, whose pages list it.
   */
  orders: [
    'day',
    'hour',
    'order',
    'orderNumber',
    'customer',
    'store',
    'country',
    'currency',
    'region',
    'priority',
    'method',
    'carrier',
  ],
  /** The sales of one row of `orders` in one category. */
  orderCategories: ['orderRow', 'category', 'revenue', 'quantity'],
  /**
   * A product's sales on one day, in one store and country. The rows of a product are adjacent. `profitOverEstimate` is
   * the profit less `estimatedProfit`.
   */
  products: [
    'day',
    'product',
    'store',
    'country',
    'currency',
    'category',
    'brand',
    'quantity',
    'revenue',
    'profitOverEstimate',
    'isEstimated',
  ],
  /** A product's returns on one day, by one customer for one reason. `waitingLines` have no amount yet. */
  returns: [
    'day',
    'product',
    'customer',
    'store',
    'country',
    'currency',
    'category',
    'brand',
    'reason',
    'quantity',
    'amount',
    'lines',
    'waitingLines',
  ],
} as const;

export type Facts = {
  readonly [Name in keyof typeof FACT_COLUMNS]: Readonly<Record<(typeof FACT_COLUMNS)[Name][number], Column>>;
};

/** The facts that have a day, a store, a country and a currency of their own. */
export type FactName = Exclude<keyof Facts, 'orderCategories'>;

export const DIMENSIONS = [
  'product',
  'customer',
  'store',
  'country',
  'currency',
  'category',
  'brand',
  'region',
  'priority',
  'method',
  'carrier',
  'reason',
  'orderNumber',
] as const;

export type Dimension = (typeof DIMENSIONS)[number];

/** The dimensions that a reader can filter by, with "all" as a choice. */
export const FILTER_DIMENSIONS = ['store', 'country', 'category'] as const;

export type FilterDimension = (typeof FILTER_DIMENSIONS)[number];

/** The first and the last day of a range, both included. */
export type DayRange = readonly [first: number, last: number];

export type Names = Readonly<Record<Dimension, readonly string[]>>;

/** A list of names always starts with the entry for null. */
export const hasSeveralValues = (names: Names, dimension: Dimension): boolean => names[dimension].length > 2;

/** How much of a large lake the file holds. */
export interface Detail {
  /** Before this day the facts are summed by month, on its first day, with no order, customer or hour. */
  readonly dailyFrom?: number | undefined;
  /** Products past this rank count in every total, but have no name. */
  readonly listedProducts?: number | undefined;
}

/** Distinct counts from SQL, for ranges with summed months, where the page cannot count. Null means all values. */
export interface DistinctCount extends Readonly<Record<FilterDimension, string | null>> {
  readonly currency: string;
  readonly year: number | null;
  readonly orders: number;
  readonly customers: number;
}

export interface CohortCell {
  /** The month of the customers' first order, counted from January 1970. */
  readonly month: number;
  /** The number of months after that one. */
  readonly later: number;
  readonly customers: number;
}

export interface Rule {
  /** Products or categories, by their index in `Names`. */
  readonly antecedent: readonly number[];
  readonly consequent: number;
  readonly baskets: number;
  readonly support: number;
  readonly confidence: number;
  readonly lift: number;
  /** The lift in the latest quarter of the orders. Null where it cannot be measured. */
  readonly recentLift: number | null;
}

/** Only significant rules are included. */
export interface Baskets {
  readonly rules: readonly Rule[];
  readonly categoryRules: readonly Rule[];
  /** The number of significant product rules in the lake, which may be more than the file holds. */
  readonly ruleCount: number;
  /** False for rules that an earlier version mined. None of those counts as significant. */
  readonly isTested: boolean;
  readonly baskets: number;
}

/** The categories that a model has given to products that had none. */
export interface InferredCategories {
  /** Those products, by their index in `Names`. */
  readonly products: readonly number[];
  /** A category is whole if the files put no product in it. */
  readonly categories: readonly { readonly name: string; readonly isWhole: boolean }[];
}

export interface FileRow {
  readonly name: string;
  readonly status: string;
  readonly message: string | null;
  readonly uploadedAt: string;
  readonly read: number | null;
  readonly kept: number | null;
  readonly rejected: number | null;
}

export interface RejectCount {
  readonly disposition: string;
  readonly reason: string;
  readonly rows: number;
}

export interface RejectRow {
  readonly reason: string;
  readonly file: string;
  readonly line: number;
  readonly order: string | null;
  readonly value: string | null;
}

/** A comparison of the lake with a total that a file carries. */
export interface CheckRow {
  readonly file: string;
  readonly agrees: boolean;
  readonly sentence: string;
}

export interface Quality {
  /** Row counts over the loaded files. */
  readonly rows: Readonly<Record<'read' | 'sales' | 'returns' | 'other', number>>;
  readonly fileCounts: Readonly<Record<string, number>>;
  readonly files: readonly FileRow[];
  readonly checks: readonly CheckRow[];
  /** Counts all checks in the lake, which may be more than the file lists. */
  readonly checkCounts: Readonly<Record<'all' | 'agreeing', number>>;
  readonly rejectCounts: readonly RejectCount[];
  readonly rejects: readonly RejectRow[];
  readonly lastRun: { readonly finishedAt: string; readonly error: string | null; readonly policy: string };
}

export interface WorldMap {
  readonly width: number;
  readonly height: number;
  /** SVG paths. `countries` lists the lake's names for the place, by index. A small place is drawn as a dot. */
  readonly shapes: readonly { readonly path: string; readonly countries: readonly number[] }[];
}

export interface Shop {
  readonly title: string;
  readonly writtenAt: string;
  /** Set where a run had begun and not ended when the file was written. */
  readonly unfinished?: Notice | undefined;
  /** The first and the last day with a sale, not counting stray days. The last one is the dashboard's "today". */
  readonly sold: DayRange;
  /** The default date range: `sold`, widened to take in the returns. */
  readonly span: DayRange;
  /** The days with sales or returns that lie far from all the others, in order. They are usually typing mistakes. */
  readonly strayDays: readonly number[];
  /** The currency with the most orders. */
  readonly mainCurrency: number;
  /** The currencies in which no line has a price. Their sales are shown in units. */
  readonly unpricedCurrencies: readonly number[];
  /** The share of revenue that is taken as profit where the files give none. */
  readonly profitShare: number;
  readonly names: Names;
  /** The name of each SKU in `names.product`, at the same index. A product with no name has its SKU here. */
  readonly productNames: readonly string[];
  readonly inferred: InferredCategories;
  readonly detail: Detail;
  /** The customers, by their index in `Names`, who bought in a summed month too. */
  readonly earlierCustomers: readonly number[];
  readonly distinctCounts: readonly DistinctCount[];
  readonly cohorts: readonly CohortCell[];
  readonly baskets: Baskets;
  readonly quality: Quality;
  readonly map: WorldMap | undefined;
  readonly outlook: Outlook | undefined;
}

export interface Dashboard extends Shop {
  readonly facts: Facts;
}

/** The file stores profit as a difference from this estimate. That is usually zero, which compresses to almost nothing. */
export function estimatedProfit(revenue: number, profitShare: number): number {
  return Math.round(revenue * profitShare);
}
