import type { Layout } from '../feed.js';
import { returns } from '../feeds/fulfilment.js';
import { sales } from '../feeds/sales.js';

/** The orders of Shopify's Admin REST API, after their items are unpacked. Their refunds become a file of returns. */
export const shopifyApi: Layout = {
  name: 'shopify-api',
  feed: sales,
  marks: [['financial_status'], ['line_items.price'], ['line_items.quantity'], ['created_at']],
  headers: {
    // `name`, `created_at` and `email` are what the CSV export has, so that both give the same orders and customers.
    order_id: ['name', 'order_number', 'id'],
    ordered_at: ['created_at'],
    customer_id: ['email', 'customer.id'],
    line_number: ['line_items.id', 'line_number'],
    sku: ['line_items.sku'],
    description: ['line_items.name', 'line_items.title'],
    quantity: ['line_items.quantity'],
    unit_price: ['line_items.price'],
    discount: ['line_items.allocated_discount', 'line_items.total_discount'],
    currency: ['currency'],
    country: ['shipping_address.country_code', 'billing_address.country_code'],
    channel: ['source_name'],
    coupon: ['discount_code'],
    is_void: ['test'],
    order_status: ['financial_status'],
    order_cancelled: ['cancelled_at'],
    order_subtotal: ['subtotal_price'],
    order_discount: ['total_discounts'],
    order_total: ['total_price'],
    order_tax: ['total_tax'],
    order_shipping: ['total_shipping_price_set.shop_money.amount'],
  },
  unused: /./,
  isComplete: true,
  discountAs: 'amount',
  hasWholeOrders: true,
  isSubtotalNet: true,
  isCancellationAReturn: true,
  // The file of refunds says what came back.
  statuses: { partially_refunded: 'sale' },
};

/** The refunds of those orders, which `refundRows` writes while the JSON is unpacked. */
export const shopifyApiRefunds: Layout = {
  name: 'shopify-api-refunds',
  feed: returns,
  marks: [['order.name'], ['refund.created_at'], ['refund.sku']],
  headers: {
    order_id: ['order.name'],
    ordered_at: ['order.created_at'],
    returned_at: ['refund.created_at'],
    sku: ['refund.sku'],
    quantity: ['refund.quantity'],
    amount: ['refund.amount'],
    currency: ['currency'],
  },
  unused: /^_source_line$/,
};
