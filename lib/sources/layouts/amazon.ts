import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';
import { isTaxInsideIn } from './tax-inside.js';

/** Both of Seller Central's reports call the line's total `item-price`. It is not the price of one unit. */
const report: Omit<Layout, 'name'> = {
  feed: sales,
  headers: {
    ordered_at: ['purchase-date'],
    line_number: ['order-item-id'],
    sku: ['sku'],
    description: ['product-name'],
    line_gross: ['item-price'],
    discount: ['item-promotion-discount'],
    tax: ['item-tax'],
    currency: ['currency'],
    country: ['ship-country'],
    channel: ['sales-channel'],
    ship_method: ['ship-service-level'],
  },
  // The reports have up to a hundred columns, which differ by marketplace. All of Amazon's own are in kebab case.
  unused: /^[a-z\d]+(-[a-z\d]+)*$/,
  isComplete: true,
  discountAs: 'amount',
  hasRowPerItem: true,
  hasWholeOrders: true,
  traitsFrom: (column) => ({ isTaxInside: isTaxInsideIn(column('currency')) }),
};

/** The order report, of orders that the seller ships. */
export const amazonOrders: Layout = {
  ...report,
  name: 'amazon-orders',
  marks: [['order-item-id'], ['quantity-purchased'], ['purchase-date'], ['item-price']],
  headers: {
    ...report.headers,
    order_id: ['order-id'],
    quantity: ['quantity-purchased'],
    customer_id: ['buyer-email'],
  },
};

/** The all-orders report, which also has orders that Amazon ships and cancelled orders. */
export const amazonAllOrders: Layout = {
  ...report,
  name: 'amazon-all-orders',
  marks: [['amazon-order-id'], ['order-status'], ['purchase-date'], ['item-price']],
  headers: {
    ...report.headers,
    order_id: ['amazon-order-id'],
    quantity: ['quantity'],
    order_status: ['order-status'],
    line_status: ['item-status'],
  },
};

/** The sale report of Amazon India, as it circulates in public data sets. `Amount` is the line's total. */
export const amazonSaleReport: Layout = {
  name: 'amazon-sale-report',
  feed: sales,
  marks: [['Order ID'], ['Courier Status'], ['Fulfilment'], ['Amount']],
  headers: {
    order_id: ['Order ID'],
    ordered_at: ['Date'],
    sku: ['SKU', 'ASIN'],
    category: ['Category'],
    quantity: ['Qty'],
    line_total: ['Amount'],
    currency: ['currency'],
    line_status: ['Status'],
    channel: ['Sales Channel'],
    country: ['ship-country'],
    ship_method: ['ship-service-level'],
  },
  unused:
    /^(index|Fulfilment|Style|Size|ASIN|Courier Status|ship-|promotion-ids|B2B|fulfilled-by|New|PendingS|_column_)/,
  isComplete: true,
  dateOrder: 'mdy',
  hasRowPerItem: true,
};
