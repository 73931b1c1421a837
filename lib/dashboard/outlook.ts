import type { ScoreRow } from '../ml/verdicts.js';

type InCurrency<Row> = readonly Readonly<Row & { currency: string }>[];

/** What the file carries of the models' tables, in the units of the facts. */
export interface Outlook {
  readonly scores: readonly ScoreRow[];
  /** Units of a product, or, for product 0, revenue in a currency. */
  readonly forecasts: readonly Readonly<{
    product: number;
    currency: string | null;
    day: number;
    value: number;
    low: number;
    high: number;
  }>[];
  /** `orders` and `days`, since the last order, are sums over the customers. */
  readonly segments: InCurrency<{ name: string; customers: number; revenue: number; orders: number; days: number }>;
  /** Those more likely to leave than to stay, by revenue, here net of returns: a giant order that was cancelled is no value. */
  readonly atRisk: InCurrency<{
    id: string;
    risk: number;
    revenue: number;
    orders: number;
    day: number;
    reason: string;
  }>;
  readonly priceChecks: InCurrency<{
    order: string;
    day: number;
    name: string;
    quantity: number;
    revenue: number;
    expected: number;
    file: string;
    line: number;
  }>;
}
