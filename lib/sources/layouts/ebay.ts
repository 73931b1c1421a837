import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

/** A listing's id changes when it is relisted, so a product is known by its custom label, or else by its title. */
const SHARED_HEADERS = {
  order_id: ['Order number'],
  sku: ['Custom label'],
  description: ['Item title'],
  quantity: ['Quantity'],
  customer_id: ['Buyer username'],
  country: ['Ship to country', 'Post to country'],
};

/** Types of transaction that are no sales here, although they could be in another shop's export. */
const OTHER_MOVEMENTS = ['Adjustment', 'Charge', 'Claim', 'Payment dispute', 'Purchase', 'Transfer'];

/**
 * eBay's transaction report, in which orders are mixed with fees, labels, holds and payouts. A refund has no item
 * amount, only a gross amount that includes shipping.
 */
export const ebayTransactions: Layout = {
  name: 'ebay-transactions',
  feed: sales,
  marks: [['Item subtotal'], ['Gross transaction amount'], ['Type']],
  headers: {
    ...SHARED_HEADERS,
    ordered_at: ['Transaction creation date', 'Transaction date'],
    line_type: ['Type'],
    line_total: ['Item subtotal'],
    order_total: ['Gross transaction amount'],
    order_shipping: ['Shipping and handling', 'Postage and packaging'],
    tax: ['Seller collected tax'],
    currency: ['Transaction currency'],
  },
  unused:
    /^(Legacy|Buyer|Ship to|Post to|Net amount|Payout|Reason|Item ID|Transaction ID|eBay collected|Seller specified|Charity|Exchange|Reference|Description)|\bfee\b/i,
  isComplete: true,
  hasRowPerItem: true,
  statuses: Object.fromEntries(OTHER_MOVEMENTS.map((type) => [type, 'not_a_sale'])),
};

/** eBay's orders report. An order of several items has a summary row, with no title, above the rows of its items. */
export const ebayOrders: Layout = {
  name: 'ebay-orders',
  feed: sales,
  marks: [['Sales record number'], ['Sold for'], ['Item title']],
  headers: {
    ...SHARED_HEADERS,
    order_id: ['Order number', 'Sales record number'],
    ordered_at: ['Sale date'],
    unit_price: ['Sold for'],
    ship_method: ['Shipping service', 'Delivery service'],
  },
  orderFields: ['customer_id', 'country', 'ship_method'],
  // The report has about eighty columns, which differ by country.
  unused: /./,
  isComplete: true,
  hasRowPerItem: true,
  hasWholeOrders: true,
  hasSummaryRows: true,
};
