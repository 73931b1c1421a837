import { optional, required } from '../../lake/table.js';
import { ORDER_KEY, STORE } from '../silver/tables.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { CUSTOMER_OR_GUEST, dateId, NOT_AVAILABLE } from '../sql/fragments.js';

const { currency, customer_id, date_id } = COLUMNS;

export const goldFactReturns: KpiTable = {
  name: 'gold_fact_returns',
  grain:
    'A returned line. A return that names no product has a row for each product of its order, once that order is in the lake.',
  columns: {
    order_id: required('string', 'The number of the order or credit note, as the file writes it.'),
    date_id,
    returned_at: required('timestamp', 'The time of the return.'),
    sku: required('string', 'The product. Not Available where neither the return nor its order names one.'),
    description: optional('string', 'The product name on the line.'),
    customer_id,
    country: optional('string', 'The country, where the source names one.'),
    quantity: optional('long', 'Units returned. A refund of an amount returns none.'),
    amount: optional('money', 'The value returned. Null until the order is in the lake.'),
    currency,
    reason: required('string', 'Why it came back, or Not Available.'),
    order_key: ORDER_KEY,
    store: STORE,
  },
  sortedBy: ['returned_at', 'order_id', 'sku'],
  sql: () => `
    SELECT
      returned.order_id, ${dateId('returned_at')} AS date_id, returned_at,
      coalesce(returned.sku, shares.sku, ${NOT_AVAILABLE}) AS sku,
      coalesce(shares.description, returned.description) AS description,
      ${CUSTOMER_OR_GUEST} AS customer_id, country,
      coalesce(shares.quantity, returned.quantity) AS quantity, coalesce(shares.amount, returned.amount) AS amount,
      returned.currency, coalesce(reason, ${NOT_AVAILABLE}) AS reason, returned.order_key, returned.store
    FROM silver_returns AS returned
    LEFT JOIN silver_return_shares AS shares
      ON returned.sku IS NULL AND shares.file_id = returned.file_id AND shares.line = returned.line
      AND shares.refund_number = returned.refund_number
    WHERE NOT is_repeat`,
};
