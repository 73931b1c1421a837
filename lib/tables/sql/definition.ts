import type { Settings } from '../../config/schema.js';
import type { Dialect } from '../../lake/dialect.js';
import { identifier } from '../../lake/sql.js';
import { optional, required, type Table } from '../../lake/table.js';

export type GoldSettings = Pick<
  Settings,
  'costRatio' | 'nonProductSkus' | 'highValue' | 'regions' | 'reportingCurrency'
>;

export type GoldSql = (dialect: Dialect, settings: GoldSettings) => string;

/** A table that is the result of one query. */
export interface KpiTable extends Table {
  readonly sql: GoldSql;
}

/** A select list of a table's columns, in their order and with their types. */
export function typedSelect(
  { columns }: Table,
  { types }: Dialect,
  valueFor: (name: string) => string = identifier,
): string {
  const typed = Object.entries(columns).map(
    ([name, { type }]) => `CAST(${valueFor(name)} AS ${types[type]}) AS ${identifier(name)}`,
  );
  return `SELECT ${typed.join(', ')}`;
}

export interface View {
  readonly name: string;
  /** What one row is. */
  readonly grain: string;
  readonly sql: GoldSql;
}

/** Columns that several tables share. */
export const COLUMNS = {
  currency: required('string', 'The currency of the amounts.'),
  year: required('int', 'The calendar year.'),
  month: required('int', 'The month, from 1 to 12.'),
  country: required('string', "The line's country, else its customer's in the master data, else Not Available."),
  customer_id: required('string', 'The customer, as in gold_dim_customer. Not Available for a guest.'),
  store: required('string', 'The store. Not Available for lines that name none.'),
  date_id: required('int', 'The key of gold_dim_date.'),
  sku: required('string', 'The product code.'),
  revenue: required('money', 'Sales, before returns.'),
  net_revenue: required('money', 'Revenue less returns.'),
  quantity: required('long', 'Units sold, before returns.'),
  orders: required('long', 'Distinct orders with a sale, counted by order_key.'),
  customers: required('long', 'Distinct known customers with a sale.'),
  average_order_value: optional('money', 'Revenue divided by orders. Null in a month that has only returns.'),
} as const;

/** A query that is run on each period's sold lines by itself, and whose results the lake keeps between runs. */
export interface PartialAggregate {
  readonly name: string;
  /** Reads these lines of `silver_sales`, and nothing else. */
  readonly ofLines: (lines: string, settings: GoldSettings) => string;
  /** An ORDER BY list under which the results compress well. */
  readonly storedBy: string;
}
