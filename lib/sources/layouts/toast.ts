import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';
import { isMostly } from './tax-inside.js';

/**
 * Toast's item selection details. `Gross Price` and `Net Price` are totals of the line. `Order #` starts again each
 * day, so `Order Id` is preferred. `Item Id` differs by location and `SKU` is rarely set, so a product is its name.
 */
export const toast: Layout = {
  name: 'toast',
  feed: sales,
  marks: [['Menu Item'], ['Net Price'], ['Void?']],
  // The export of modifiers has the same columns, but its prices are already inside those of the items.
  without: ['Parent Menu Selection'],
  headers: {
    order_id: ['Order Id', 'Order #'],
    ordered_at: ['Order Date', 'Sent Date'],
    description: ['Menu Item'],
    category: ['Menu Group', 'Sales Category'],
    quantity: ['Qty'],
    line_gross: ['Gross Price'],
    discount: ['Discount', 'Discnt'],
    line_total: ['Net Price'],
    tax: ['Tax'],
    is_void: ['Void?'],
    store: ['Location'],
    channel: ['Dining Option'],
  },
  unused:
    /^(Order #|Sent Date|Check|Server|Table|Tab Name|Dining|Service|Item|Master|SKU|PLU|Menu|Sales Category|Deferred|Tax |Void Reason)/,
  isComplete: true,
  discountAs: 'amount',
  dateOrder: 'mdy',
  hasRowPerItem: true,
  hasWholeOrders: true,
  traitsFrom: (column) => ({ isTaxInside: isMostly(column('Tax Inclusion Option'), /^(tax.)?included$/i) }),
};
