import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

/** The export of Magento 2's order grid. It has no items, and no column for tax or discounts. */
export const magento: Layout = {
  name: 'magento',
  feed: sales,
  marks: [['Purchase Point'], ['Purchase Date'], ['Grand Total (Base)'], ['Subtotal']],
  headers: {
    order_id: ['ID'],
    ordered_at: ['Purchase Date'],
    store: ['Purchase Point'],
    customer_id: ['Customer Email'],
    ship_method: ['Shipping Information'],
    order_status: ['Status'],
    line_gross: ['Subtotal'],
    order_refund: ['Total Refunded'],
    order_total: ['Grand Total (Purchased)'],
    order_shipping: ['Shipping and Handling'],
  },
  unused: /^(Bill|Ship|Grand Total|Customer|Payment|Allocated|Pickup|Braintree|Dispute|Signifyd)/,
  isComplete: true,
  hasRowPerOrder: true,
};
