import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

/**
 * Square's item details. A refund has the transaction id of its sale and may come in a later export, so an export does
 * not hold whole orders.
 */
export const square: Layout = {
  name: 'square',
  feed: sales,
  marks: [['Price Point Name'], ['Net Sales'], ['Transaction ID']],
  headers: {
    order_id: ['Transaction ID'],
    ordered_at: ['Date'],
    ordered_time: ['Time'],
    // Where prices include VAT, `Gross Sales` includes it too, and `Product Sales` is the amount before discount.
    line_gross: ['Product Sales', 'Gross Sales'],
    discount: ['Discounts'],
    line_total: ['Net Sales'],
    tax: ['Tax'],
    line_type: ['Event Type'],
    customer_id: ['Customer ID'],
    store: ['Location'],
    channel: ['Channel'],
    sku: ['SKU'],
    description: ['Item'],
    quantity: ['Qty'],
    category: ['Category'],
  },
  unused:
    /^(Time Zone|Price Point|Modifiers|Gross Sales|Payment ID|Device|Notes|Details|Dining|Customer|Unit|Count|GTIN|Itemi[sz]ation|Commission|Employee|Fulfil|Token|Card Brand|PAN)/,
  isComplete: true,
  discountAs: 'amount',
  hasRowPerItem: true,
};
