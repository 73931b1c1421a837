import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';
import { isTaxInsideIn } from './tax-inside.js';

/** Wix's order export with a row for each item. The order's amounts are repeated on every row. */
export const wix: Layout = {
  name: 'wix',
  feed: sales,
  marks: [['Order number'], ['Date created'], ['Total order quantity'], ['Qty']],
  headers: {
    order_id: ['Order number'],
    ordered_at: ['Date created'],
    ordered_time: ['Time'],
    sku: ['SKU'],
    description: ['Item'],
    quantity: ['Qty'],
    unit_price: ['Price'],
    currency: ['Currency'],
    customer_id: ['Contact email'],
    country: ['Delivery country', 'Billing country'],
    coupon: ['Coupon code'],
    ship_method: ['Delivery method'],
    order_status: ['Payment status'],
    // A cancelled order shows only here.
    line_status: ['Fulfillment status'],
    order_refund: ['Refunded amount'],
    order_total: ['Total'],
    order_tax: ['Total tax'],
    order_shipping: ['Shipping rate'],
  },
  unused:
    /^(Fulfill|Total order|Note|Additional|Variant|Quantity refunded|Weight|Custom text|Deposit|Delivery|Recipient|Billing|Payment|Gift card|Net amount|Tracking|Shipping label)/,
  isComplete: true,
  hasRowPerItem: true,
  hasWholeOrders: true,
  hasUnstatedDiscounts: true,
  traitsFrom: (column) => ({ isTaxInside: isTaxInsideIn(column('Currency')) }),
};
