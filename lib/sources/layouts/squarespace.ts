import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

const ORDER_HEADERS = {
  ordered_at: ['Created at'],
  country: ['Shipping Country', 'Billing Country'],
  currency: ['Currency'],
  channel: ['Channel Type'],
  coupon: ['Discount Code'],
  ship_method: ['Shipping Method'],
  customer_id: ['Email'],
  order_subtotal: ['Subtotal'],
  order_discount: ['Discount Amount'],
  order_refund: ['Amount Refunded'],
  order_status: ['Financial Status'],
  order_cancelled: ['Cancelled at'],
  order_total: ['Total'],
  order_tax: ['Taxes'],
  order_shipping: ['Shipping'],
};

/** Squarespace's order export. It resembles Shopify's, but a cancelled order is left out and is not a return. */
export const squarespace: Layout = {
  name: 'squarespace',
  feed: sales,
  marks: [['Order ID'], ['Lineitem quantity'], ['Lineitem variant', 'Amount Refunded']],
  headers: {
    ...ORDER_HEADERS,
    order_id: ['Order ID'],
    sku: ['Lineitem sku'],
    description: ['Lineitem name'],
    quantity: ['Lineitem quantity'],
    unit_price: ['Lineitem price'],
  },
  orderFields: Object.keys(ORDER_HEADERS),
  unused: /^(Billing|Shipping|Payment|Lineitem|Fulfill|Paid at|Private Notes|Channel|(Checkout|Product) Form)/,
  isComplete: true,
  hasRowPerItem: true,
  hasWholeOrders: true,
};
