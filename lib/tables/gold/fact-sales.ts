import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { CUSTOMER_KEY, dateId } from '../sql/fragments.js';

const { sku, currency, quantity, revenue, customer_key, date_id } = COLUMNS;

/** Each row depends on its silver row alone, so the step that builds a month of silver writes its facts too. */
export const goldFactSales: KpiTable = {
  name: 'gold_fact_sales',
  grain: 'A sold line.',
  columns: {
    order_id: required('string', 'The order.'),
    line_number: optional('string', "The line's number within the order."),
    date_id,
    ordered_at: required('timestamp', 'The time of the order.'),
    sku,
    customer_id: customer_key,
    quantity,
    unit_price: optional('money', 'The price of one unit.'),
    gross: required('money', 'Revenue before discount.'),
    discount: required('money', 'The discount.'),
    tax: optional('money', 'The tax, where the file has it. It is no part of revenue.'),
    revenue,
    currency,
    coupon: optional('string', 'The coupon code.'),
    channel: optional('string', 'The sales channel.'),
  },
  partitionByMonthOf: 'ordered_at',
  sql: () => `
    SELECT
      order_id, line_number, ${dateId('ordered_at')} AS date_id, ordered_at, sku, ${CUSTOMER_KEY} AS customer_id,
      quantity, unit_price, revenue + discount AS gross, discount, tax, revenue, currency, coupon, channel
    FROM silver_sales`,
};
