import { required } from '../../lake/table.js';
import { ORDER_KEY, STORE } from '../silver/tables.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { dateId, NOT_AVAILABLE } from '../sql/fragments.js';

export const goldFactShipments: KpiTable = {
  name: 'gold_fact_shipments',
  grain: 'A shipment, on the date of its order.',
  columns: {
    order_id: required('string', 'The order number, as the file writes it.'),
    shipment_id: required('string', 'The shipment.'),
    date_id: COLUMNS.date_id,
    customer_id: COLUMNS.customer_id,
    carrier: required('string', 'Who carried it, or Not Available.'),
    order_key: {
      ...ORDER_KEY,
      doc: 'The key of the one order that has this number and day. Where none or several have, it is the number.',
    },
    store: { ...STORE, doc: "That order's store." },
  },
  sortedBy: ['date_id', 'order_id', 'shipment_id'],
  sql: () => `
    WITH shipped AS (
      SELECT order_id, shipment_id, ${dateId('ordered_at')} AS date_id, carrier FROM silver_shipments
    ),
    -- A shipment names no store. Where several orders have its number and day, it is matched to none of them.
    orders AS (
      SELECT
        order_id, ${dateId('ordered_at')} AS date_id,
        min(order_key) AS order_key, min(store) AS store, min(customer_id) AS customer_id
      FROM order_sums
      WHERE order_id IN (SELECT order_id FROM shipped)
      GROUP BY 1, 2
      HAVING min(order_key) = max(order_key)
    )
    SELECT
      shipped.order_id, shipment_id, shipped.date_id,
      coalesce(customer_id, ${NOT_AVAILABLE}) AS customer_id, coalesce(carrier, ${NOT_AVAILABLE}) AS carrier,
      coalesce(order_key, shipped.order_id) AS order_key, store
    FROM shipped
    LEFT JOIN orders ON orders.order_id = shipped.order_id AND orders.date_id = shipped.date_id`,
};
