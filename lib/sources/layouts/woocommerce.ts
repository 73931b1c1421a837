import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

/**
 * WooCommerce's REST API, and the CSV of the WebToffee and SkyVerge plugins, after their items are unpacked into rows.
 * An item's `subtotal` is before coupons and its `total` after them. Neither includes tax.
 */
export const woocommerce: Layout = {
  name: 'woocommerce',
  feed: sales,
  marks: [
    ['line_items.total'],
    ['line_items.product_id'],
    ['order_currency', 'cart_tax', 'billing_email', 'shipping_total'],
  ],
  headers: {
    order_id: ['order_number', 'number', 'order_id', 'id'],
    ordered_at: ['order_date', 'date_created', 'created_at', 'date'],
    line_number: ['line_items.id', 'line_number'],
    sku: ['line_items.sku'],
    description: ['line_items.name'],
    quantity: ['line_items.quantity'],
    line_gross: ['line_items.subtotal'],
    line_total: ['line_items.total'],
    tax: ['line_items.total_tax'],
    currency: ['order_currency', 'currency'],
    // Every guest has the id 0, but has an e-mail address.
    customer_id: ['billing_email', 'customer_id'],
    country: ['billing_country', 'shipping_country'],
    channel: ['created_via'],
    ship_method: ['shipping_method'],
    order_status: ['status'],
    order_total: ['order_total', 'total'],
    order_tax: ['tax_total', 'total_tax'],
    order_shipping: ['shipping_total'],
    order_refund: ['refunded_total'],
  },
  // Each plugin of a shop adds columns of its own.
  unused: /./,
  isComplete: true,
  hasWholeOrders: true,
};

const ADVANCED_EXPORT_HEADERS = {
  order_id: ['Order Number'],
  ordered_at: ['Order Date'],
  line_number: ['Item #'],
  sku: ['SKU'],
  description: ['Item Name', 'Name'],
  // This is the price after coupons, so the discount columns must not be subtracted from it.
  unit_price: ['Item Cost'],
  currency: ['Currency'],
  customer_id: ['Email (Billing)'],
  country: ['Country Code (Billing)', 'Country Code (Shipping)'],
  coupon: ['Coupon Code'],
  ship_method: ['Shipping Method Title'],
  order_status: ['Order Status'],
  order_total: ['Order Total Amount'],
  order_tax: ['Order Total Tax Amount'],
  order_shipping: ['Order Shipping Amount'],
};

/** The Advanced Order Export plugin, which writes a row for each item. */
export const woocommerceAdvanced: Layout = {
  name: 'woocommerce-advanced',
  feed: sales,
  marks: [['Item Cost'], ['Order Total Amount'], ['Quantity']],
  headers: { ...ADVANCED_EXPORT_HEADERS, quantity: ['Quantity'], order_refund: ['Order Refund Amount'] },
  unused: /./,
  isComplete: true,
  hasWholeOrders: true,
};

/** That plugin's default columns. Refunded units are already missing from the quantity, so refunds are not subtracted. */
export const woocommerceAdvancedNet: Layout = {
  ...woocommerceAdvanced,
  name: 'woocommerce-advanced-net',
  marks: [['Item Cost'], ['Order Total Amount'], ['Quantity (- Refund)']],
  headers: { ...ADVANCED_EXPORT_HEADERS, quantity: ['Quantity (- Refund)'] },
};
