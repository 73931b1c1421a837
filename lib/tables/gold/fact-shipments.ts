import { required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { dateId, NOT_AVAILABLE } from '../sql/fragments.js';

export const goldFactShipments: KpiTable = {
  name: 'gold_fact_shipments',
  grain: 'A shipment, on the date of its order.',
  columns: {
    order_id: required('string', 'The order.'),
    shipment_id: required('string', 'The shipment.'),
    date_id: COLUMNS.date_id,
    customer_id: COLUMNS.customer_key,
    carrier: required('string', 'Who carried it, or Not Available.'),
  },
  sortedBy: ['date_id', 'order_id', 'shipment_id'],
  sql: () => `
    WITH shipped AS (
      SELECT order_id, shipment_id, ${dateId('ordered_at')} AS date_id, carrier FROM silver_shipments
    ),
    buyers AS (
      SELECT order_id, ${dateId('ordered_at')} AS date_id, min(customer_id) AS customer_id
      FROM order_sums
      WHERE order_id IN (SELECT order_id FROM shipped)
      GROUP BY 1, 2
    )
    SELECT
      shipped.order_id, shipment_id, shipped.date_id,
      coalesce(customer_id, ${NOT_AVAILABLE}) AS customer_id, coalesce(carrier, ${NOT_AVAILABLE}) AS carrier
    FROM shipped
    LEFT JOIN buyers ON buyers.order_id = shipped.order_id AND buyers.date_id = shipped.date_id`,
};
