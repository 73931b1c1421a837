import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

const RECEIPT_HEADERS = {
  order_id: ['Receipt number'],
  ordered_at: ['Date'],
  line_type: ['Receipt type'],
  order_status: ['Status'],
  line_gross: ['Gross sales'],
  discount: ['Discounts'],
  line_total: ['Net sales'],
  line_cost: ['Cost of goods'],
  tax: ['Taxes'],
  store: ['Store'],
  channel: ['Dining option'],
  customer_id: ['Customer name'],
};

const receipts = {
  feed: sales,
  unused:
    /^(Variant|Modifiers|Gross profit|POS|Cashier|Customer|Comment|Tips|Total collected|Payment type|Description)/,
  isComplete: true,
  discountAs: 'amount',
} as const;

/** Loyverse's receipts by item. A refund is a receipt with a number of its own. */
export const loyverseItems: Layout = {
  ...receipts,
  name: 'loyverse-items',
  marks: [['Receipt number'], ['Receipt type'], ['Net sales'], ['Quantity']],
  headers: {
    ...RECEIPT_HEADERS,
    sku: ['SKU'],
    description: ['Item', 'Item name'],
    category: ['Category'],
    quantity: ['Quantity'],
  },
  hasRowPerItem: true,
  hasWholeOrders: true,
};

/** Loyverse's receipts, without their items. */
export const loyverseReceipts: Layout = {
  ...receipts,
  name: 'loyverse-receipts',
  marks: [['Receipt number'], ['Receipt type'], ['Net sales'], ['Total collected']],
  headers: RECEIPT_HEADERS,
  hasRowPerOrder: true,
};
