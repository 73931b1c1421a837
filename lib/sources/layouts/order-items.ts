import type { Layout } from '../feed.js';
import { generic } from './generic.js';

/** The daily order items of an order-management system, as in the ShopVista data set. */
export const orderItems: Layout = {
  ...generic,
  name: 'order-items',
  marks: [['order_ts'], ['item_seq']],
  headers: { ...generic.headers, sku: ['product_id'], currency: ['unit_price_currency', 'currency'] },
  unused: /^dt$/,
  isComplete: true,
  discountAs: 'percent',
};
