import { optional, required } from '../../lake/table.js';
import { MEASURE, ORDER_KEY, STORE } from '../silver/tables.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { CUSTOMER_OR_GUEST, dateId } from '../sql/fragments.js';

const { sku, currency, quantity, revenue, customer_id, date_id } = COLUMNS;

/** Each row depends only on its row of silver_sales, so the silver stage writes this table too, a month at a time. */
export const goldFactSales: KpiTable = {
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
  sql: () => `
    SELECT
      order_id, line_number, ${dateId('ordered_at')} AS date_id, ordered_at, sku, ${CUSTOMER_OR_GUEST} AS customer_id,
      quantity, unit_price, revenue + discount AS gross, discount, tax, revenue, currency, coupon, channel,
      order_key, store, measure
    FROM silver_sales`,
};
