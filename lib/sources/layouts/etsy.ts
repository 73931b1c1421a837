import type { Layout } from '../feed.js';
import { sales } from '../feeds/sales.js';

const ORDER_HEADERS = {
  order_id: ['Order ID'],
  ordered_at: ['Sale Date'],
  currency: ['Currency'],
  country: ['Ship Country', 'Delivery Country'],
  coupon: ['Coupon Code'],
  channel: ['Order Type'],
};

const UNUSED =
  /^(Coupon|Ship|Delivery|Date|Listing|Variations|Payment|InPerson|VAT Paid|Buyer|(Full|First|Last) Name|Street|Number of Items|Order (Shipping|Delivery|Total|Net)|Card Processing|Adjusted|SKU)/;

/** Etsy's sold order items. `Item Total` is before the coupon, and the whole order's discount is on one of its lines. */
export const etsyItems: Layout = {
  name: 'etsy-items',
  feed: sales,
  marks: [['Sale Date'], ['Item Name'], ['Listing ID'], ['Item Total']],
  headers: {
    ...ORDER_HEADERS,
    line_number: ['Transaction ID'],
    sku: ['SKU'],
    description: ['Item Name'],
    quantity: ['Quantity'],
    unit_price: ['Price'],
    line_gross: ['Item Total'],
    customer_id: ['Buyer'],
    order_discount: ['Discount Amount'],
    order_tax: ['Order Sales Tax'],
  },
  unused: UNUSED,
  isComplete: true,
  dateOrder: 'mdy',
  hasWholeOrders: true,
};

/**
 * Etsy's sold orders. `Order Total` is not mapped: it includes the tax that Etsy collects, which no other column shows,
 * so it cannot be reconciled.
 */
export const etsyOrders: Layout = {
  name: 'etsy-orders',
  feed: sales,
  marks: [['Sale Date'], ['Order Value'], ['Buyer User ID', 'Card Processing Fees']],
  without: ['Item Name'],
  headers: {
    ...ORDER_HEADERS,
    line_gross: ['Order Value'],
    discount: ['Discount Amount'],
    tax: ['Sales Tax'],
    customer_id: ['Buyer User ID', 'Buyer'],
    order_status: ['Status'],
  },
  unused: UNUSED,
  isComplete: true,
  dateOrder: 'mdy',
  discountAs: 'amount',
  hasRowPerOrder: true,
};
