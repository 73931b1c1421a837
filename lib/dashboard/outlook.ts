import type { ScoreRow } from '../ml/score-summary.js';

type InCurrency<Row> = readonly Readonly<Row & { currency: string }>[];

/** The models' results. Days and money are encoded as in the facts. */
export interface Outlook {
  readonly scores: readonly ScoreRow[];
  /** A week's forecast of a product's units. Where `product` is 0, it is of the shop's revenue in a currency. */
  readonly forecasts: readonly Readonly<{
    product: number;
    currency: string | null;
    day: number;
    value: number;
    low: number;
    high: number;
  }>[];
  /** `orders` and `days` (since the last order) are sums over the segment's customers. */
  readonly segments: InCurrency<{ name: string; customers: number; revenue: number; orders: number; days: number }>;
  /**
   * The customers who are more likely to leave than to stay, the most valuable first. `revenue` is net of returns, so
   * that a huge order that was cancelled does not make a customer valuable.
   */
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
