import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

/** SumUp's sales report. Both prices are totals of the line: the gross one includes tax, and the net one does not. */
export const sumup: Layout = {
  name: 'sumup',
  feed: sales,
  marks: [['Transaction ID'], ['Price (Gross)'], ['Price (Net)']],
  headers: {
    order_id: ['Transaction ID'],
    ordered_at: ['Date'],
    ordered_time: ['Time'],
    line_type: ['Type'],
    sku: ['SKU'],
    description: ['Description'],
    category: ['Category'],
    quantity: ['Quantity'],
    line_total: ['Price (Net)'],
    line_total_with_tax: ['Price (Gross)'],
    tax: ['Tax'],
    currency: ['Currency'],
    is_returned: ['Transaction refunded'],
  },
  unused: /^(Account|Receipt Number|Payment method|Tax rate|Price before discount|Discount)$/i,
  isComplete: true,
  hasRowPerItem: true,
};
