import { literal } from '../../../lake/sql.js';
import { SQL_TYPES } from '../../../lake/table.js';
import { sales } from '../../../sources/feeds/sales.js';
import { silverSales } from '../../../tables/silver/tables.js';
import { NOT_AVAILABLE } from '../../../tables/sql/fragments.js';
import { type Cells, MEASURE, MONEY } from './cells.js';
import { soleCurrency } from './identity.js';
import { LINE_STATE_FIELDS, ORDER_STATE_FIELDS, STATUS_FIELDS } from './meanings.js';
import { hasMoney, sharesOrderTotal, TOTAL_FIELDS, takesOrderTotal, workedTotal } from './pricing.js';

/** A column of the working table `lines`, which has a row for each row of bronze. */
export interface LineColumn {
  readonly type: string;
  /** An expression over the last step of `salesRows`. @default the column with the same name */
  readonly value?: string | ((cells: Cells) => string);
  /** The fields that it comes from. It is null in a file that has none of them. */
  readonly from?: readonly string[];
  /** Its value, where that is the same in every row of a file. A column that is constant in a whole batch is not stored. */
  readonly constant?: (cells: Cells) => string | undefined;
}

/** The amounts that a file gives for a whole order, on one of its rows or on all of them. */
export const ORDER_AMOUNTS = [
  'order_subtotal',
  'order_discount',
  'order_tax',
  'order_shipping',
  'order_total',
  'order_refund',
] as const;

/** What the rows of an order share in a file with no order numbers: `customer`, `time`, or nothing, which is `row`. */
const GROUPED_BY = `CASE WHEN customer_id IS NOT NULL THEN 'customer' WHEN has_clock THEN 'time' ELSE 'row' END`;

/** An order number made from a row's content, never from its file or line, so that overlapping exports give the same one. */
const MADE_ORDER_ID = `strftime(order_time, '%Y%m%d-') || left(md5(concat_ws('|', order_time, is_return, customer_id, order_goods,
  CASE WHEN ${GROUPED_BY} = 'row' THEN concat_ws('|', sku, description, units, measure, line_price) END)), 12)`;

/**
 * Some systems negate every number on a returned line, which its negative total then shows. A price of 0 or none gives way
 * to the line's amounts.
 */
const PRICE_SIGN = `CASE
  WHEN unit_price > 0 OR finer_unit_price > 0 THEN 1
  WHEN unit_price < 0 OR finer_unit_price < 0 THEN CASE WHEN is_marked_refund OR (units < 0 AND stated_net < 0) THEN 1 ELSE -1 END
  WHEN is_return THEN abs(sign(coalesce(nullif(gross, 0), revenue)))
  ELSE sign(coalesce(nullif(gross, 0), revenue))
END`;

const flag = (isSet: (cells: Cells) => boolean): LineColumn => ({
  type: 'BOOLEAN',
  constant: (cells) => String(isSet(cells)),
});

/** A column of `silver_sales` that has a field's name is copied from that field, unless it is declared below. */
const COPIED: Record<string, LineColumn> = Object.fromEntries(
  Object.entries(silverSales.columns)
    .filter(([name]) => name in sales.fields)
    .map(([name, { type }]) => [name, { type: SQL_TYPES[type], from: [name] }]),
);

export const LINE_COLUMNS: Readonly<Record<string, LineColumn>> = {
  file_number: { type: 'INTEGER' },
  line: { type: 'BIGINT', value: '_line' },
  ...COPIED,

  // The order.
  order_id: { type: 'VARCHAR', value: (cells) => (cells.has('order_id') ? 'order_id' : MADE_ORDER_ID) },
  ordered_at: { type: 'TIMESTAMP', value: 'order_time' },
  store: {
    type: 'VARCHAR',
    value: 'line_store',
    constant: (cells) =>
      cells.has('store') ? undefined : cells.reading.store === undefined ? 'NULL' : literal(cells.reading.store),
  },
  currency: {
    type: 'VARCHAR',
    value: 'line_currency',
    constant: (cells) => {
      const currency = soleCurrency(cells);
      return currency && literal(currency);
    },
  },
  /** The day, where it is part of the order's identity. */
  order_day: {
    type: 'DATE',
    value: 'order_time',
    constant: ({ reading }) => (reading.hasReusedNumbers ? undefined : 'NULL'),
  },
  grouped_by: { type: 'VARCHAR', value: GROUPED_BY, constant: (cells) => (cells.has('order_id') ? 'NULL' : undefined) },
  is_order_row: flag(({ traits }) => traits.hasRowPerOrder === true),
  ...Object.fromEntries(ORDER_AMOUNTS.map((name) => [name, { type: MONEY, value: `abs(${name})`, from: [name] }])),

  // The product and the money. A return keeps the signs that its file gives it.
  sku: {
    type: 'VARCHAR',
    value: `coalesce(sku, description, CASE WHEN NOT (is_return OR has_products) THEN ${NOT_AVAILABLE} END)`,
  },
  description_key: { type: 'VARCHAR', from: ['description'] },
  quantity: { type: 'BIGINT', value: 'units' },
  measure: {
    type: MEASURE,
    constant: (cells) => (cells.has('quantity') && !cells.reading.isUsual.number ? undefined : 'NULL'),
  },
  unit_price: { type: MONEY, value: 'line_price' },
  revenue: { type: MONEY },
  discount: { type: MONEY, value: 'line_discount' },
  tax: {
    type: MONEY,
    value: (cells) => (cells.traits.hasRowPerOrder ? 'coalesce(tax, order_tax)' : 'tax'),
    constant: (cells) =>
      cells.has('tax') || (cells.traits.hasRowPerOrder && cells.has('order_tax')) ? undefined : 'NULL',
  },
  profit: { type: MONEY, value: 'coalesce(profit, TRY(revenue - cost))', from: ['profit', 'line_cost', 'unit_cost'] },
  /** The goods of the whole order, in a file whose items have no prices. */
  order_goods: { type: MONEY, constant: (cells) => (sharesOrderTotal(cells) ? undefined : 'NULL') },
  has_money: flag(hasMoney),
  /** Below, at or above 0, for the cleaning rules. A refund that is marked as one is never below. */
  price_sign: {
    type: 'TINYINT',
    value: (cells) => (hasMoney(cells) && !sharesOrderTotal(cells) ? PRICE_SIGN : '1'),
  },
  /** The line's total as the file states it, and as its other cells give it. */
  stated_total: {
    type: MONEY,
    value: (cells) =>
      takesOrderTotal(cells)
        ? 'coalesce(order_total, order_subtotal)'
        : (TOTAL_FIELDS.find((field) => cells.has(field)) ?? 'NULL'),
    constant: (cells) => (cells.has(...TOTAL_FIELDS) || takesOrderTotal(cells) ? undefined : 'NULL'),
  },
  worked_total: { type: MONEY, value: workedTotal, from: TOTAL_FIELDS },

  // What became of it.
  is_return: { type: 'BOOLEAN' },
  line_state: { type: 'VARCHAR', from: LINE_STATE_FIELDS },
  order_state: { type: 'VARCHAR', from: ORDER_STATE_FIELDS },
  /** Whether it is a void that a till wrote as a second, negative row. */
  is_reversal: {
    type: 'BOOLEAN',
    value: `line_type_means = 'cancelled' AND (units < 0 OR revenue < 0)`,
    from: ['line_type'],
  },
  unknown_word: { type: 'VARCHAR', value: 'left(unknown_word, 60)', from: STATUS_FIELDS },
  returned_at: { type: 'TIMESTAMP', from: ['returned_at'] },
  cancelled_at: { type: 'TIMESTAMP', from: ['order_cancelled'] },
  returned_quantity: { type: 'BIGINT', value: 'abs(returned_quantity)', from: ['returned_quantity'] },
  line_refund: { type: MONEY, value: 'abs(line_refund)', from: ['line_refund'] },
  /** Whether equal rows of its file are separate sales. */
  may_repeat: flag(
    (cells) => cells.traits.hasRowPerItem === true || !(cells.has('quantity') || cells.traits.hasRowPerOrder),
  ),
  /** Whether a later export holds its order whole. */
  is_replaced: flag(() => false),
  fault: { type: 'VARCHAR', value: 'row_fault' },
  value: { type: 'VARCHAR', value: 'CASE WHEN row_fault = fault THEN value END' },
};

/** A column's value in every row of such files, as a typed literal. Undefined where it varies. */
export function constantOf({ type, from, constant }: LineColumn, cells: Cells): string | undefined {
  const value = from && !cells.has(...from) ? 'NULL' : constant?.(cells);
  return value && `CAST(${value} AS ${type})`;
}

export function expressionFor(name: string, column: LineColumn, cells: Cells): string {
  const { type, value = name } = column;
  return constantOf(column, cells) ?? `CAST(${typeof value === 'string' ? value : value(cells)} AS ${type})`;
}
