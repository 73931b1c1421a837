import { optional, required, type Table } from '../../lake/table.js';
import { MEASURE, ORDER_KEY, STORE } from '../silver/tables.js';
import { COLUMNS } from '../sql/definition.js';
import { CUSTOMER_OR_GUEST, dateId } from '../sql/fragments.js';

const { sku, currency, quantity, revenue, customer_id, date_id } = COLUMNS;

/** Each row depends only on its row of silver_sales, so the silver stage writes this table too, a month at a time. */
export const goldFactSales: Table = {
  name: 'gold_fact_sales',
  grain: 'A sold line.',
  columns: {
    order_id: required('string', 'The order number, as the file writes it.'),
    line_number: optional('string', "The line's number within the order."),
    date_id,
    ordered_at: required('timestamp', 'The time of the order.'),
    sku,
    customer_id,
    quantity,
    unit_price: optional('money', 'The price of one unit.'),
    gross: required('money', 'Revenue before discount.'),
    discount: required('money', 'The discount.'),
    tax: optional('money', 'The tax, where the file has it. It is no part of revenue.'),
    revenue,
    currency,
    coupon: optional('string', 'The coupon code.'),
    channel: optional('string', 'The sales channel.'),
    order_key: ORDER_KEY,
    store: STORE,
    measure: MEASURE,
  },
  partitionByMonthOf: 'ordered_at',
};

/** The columns that differ from those of silver_sales, as expressions over its row. */
export const FACT_VALUES: Readonly<Record<string, string>> = {
  date_id: dateId('ordered_at'),
  customer_id: CUSTOMER_OR_GUEST,
  gross: 'revenue + discount',
};
