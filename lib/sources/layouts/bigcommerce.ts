import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

/** BigCommerce's default order export, after the items in `Product Details` are unpacked into rows. */
export const bigcommerce: Layout = {
  name: 'bigcommerce',
  feed: sales,
  marks: [['Order Total (inc tax)'], ['line_items.quantity']],
  headers: {
    order_id: ['Order ID'],
    ordered_at: ['Order Date'],
    ordered_time: ['Order Time'],
    line_number: ['line_number'],
    sku: ['line_items.sku'],
    description: ['line_items.name'],
    quantity: ['line_items.quantity'],
    unit_price: ['line_items.price'],
    line_gross: ['line_items.total'],
    currency: ['Order Currency Code'],
    customer_id: ['Customer Email', 'Customer ID'],
    country: ['Shipping Country', 'Billing Country'],
    channel: ['Channel Name'],
    ship_method: ['Ship Method'],
    order_status: ['Order Status'],
    order_refund: ['Refund Amount'],
    order_total: ['Order Total (inc tax)'],
    order_tax: ['Tax Total'],
    order_shipping: ['Shipping Cost (ex tax)'],
  },
  unused:
    /^(Customer|Billing|Shipping|Handling|Subtotal|Store Credit|Gift|Coupon|Order|Payment|Total|Date Shipped|Exchange|Combined|Channel|line_items\.)/,
  isComplete: true,
  hasWholeOrders: true,
  hasUnstatedDiscounts: true,
  // An incomplete order is a checkout that was abandoned.
  statuses: { Incomplete: 'cancelled' },
};
