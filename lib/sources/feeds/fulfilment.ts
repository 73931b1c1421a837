import { type Feed, field } from '../feed.js';

const order = {
  order_id: field('id', 'The order.'),
  ordered_at: field('time', 'The date of the order.'),
};

export const returns: Feed = {
  name: 'returns',
  fields: {
    ...order,
    returned_at: field('time', 'The time of the return.'),
    reason: field('label', 'Why it came back.'),
    sku: field('id', 'The product. Without one, the whole order came back.'),
    quantity: field('quantity', 'Units of that product. Without it, all that were sold.'),
    amount: field('amount', 'The value refunded. Without it, what was paid.'),
    store: field('text', 'The store that made the sale.'),
    currency: field('text', 'The currency code.'),
  },
  needs: [['order_id'], ['returned_at']],
  key: ['order_id', 'ordered_at', 'returned_at', 'sku'],
  datedBy: 'ordered_at',
};

export const shipments: Feed = {
  name: 'shipments',
  fields: {
    ...order,
    shipment_id: field('id', 'The shipment.'),
    carrier: field('label', 'Who carried it.'),
  },
  needs: [['order_id'], ['ordered_at'], ['shipment_id']],
  key: ['order_id', 'ordered_at', 'shipment_id'],
  datedBy: 'ordered_at',
};
