import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

const ORDER_HEADERS = {
  ordered_at: ['Created at'],
  country: ['Shipping Country', 'Billing Country'],
  currency: ['Currency'],
  channel: ['Source'],
  coupon: ['Discount Code'],
  ship_method: ['Shipping Method'],
  customer_id: ['Customer ID', 'Email'],
  order_subtotal: ['Subtotal'],
  order_discount: ['Discount Amount'],
  order_refund: ['Refunded Amount'],
  order_status: ['Financial Status'],
  order_cancelled: ['Cancelled at'],
  order_total: ['Total'],
  order_tax: ['Taxes'],
  order_shipping: ['Shipping'],
  store: ['Location'],
};

/** Shopify's order export: a row for each line item, with the order's own fields on its first row only. */
export const shopify: Layout = {
  name: 'shopify',
  feed: sales,
  marks: [['Lineitem quantity', 'Lineitem price', 'Lineitem name']],
  headers: {
    ...ORDER_HEADERS,
    order_id: ['Name'],
    sku: ['Lineitem sku'],
    description: ['Lineitem name'],
    quantity: ['Lineitem quantity'],
    unit_price: ['Lineitem price'],
    discount: ['Lineitem discount'],
  },
  orderFields: Object.keys(ORDER_HEADERS),
  unused:
    /^(Billing|Shipping|Tax|Payment|Lineitem|Fulfill|Note|Paid at|Accepts Marketing|Total|Vendor|Outstanding|Employee|Location|Device ID|Id$|Tags|Risk Level|Phone|Receipt Number|Duties|Next Payment)/,
  isComplete: true,
  discountAs: 'amount',
  isSubtotalNet: true,
  isCancellationAReturn: true,
};
