import { amountText, scaled, sumScaled } from '../items/amounts.js';
import { SOURCE_LINE } from '../items/columns.js';
import { type Fields, objectsOf } from './fields.js';
import { type Derivations, dropAccessFields } from './nested-items.js';

export const SHOPIFY: Derivations = {
  order(order) {
    dropAccessFields(order);
    order.set('discount_code', objectsOf(order.get('discount_codes'))[0]?.get('code') ?? '');
  },
  // An item's `total_discount` leaves out its share of the order's discount codes. `discount_allocations` has both.
  item(item) {
    const allocations = objectsOf(item.get('discount_allocations')).map((allocation) => allocation.get('amount'));
    const discount = allocations.length > 0 ? sumScaled(allocations) : scaled(item.get('total_discount'));
    item.set('allocated_discount', amountText(discount));
  },
};

/** Converting between currencies can leave a fraction of a cent, which is no refund. */
const ROUNDING = scaled('0.0099');

/** The layout `shopify-api-refunds` maps these headers to the returns feed. */
export const REFUND_HEADER = [
  'order.name',
  'order.created_at',
  'refund.created_at',
  'refund.sku',
  'refund.quantity',
  'refund.amount',
  'currency',
  SOURCE_LINE,
];

/**
 * The refunds of one order as rows under `REFUND_HEADER`. A returned item has no amount, so silver takes back what was
 * paid for it. Money that was refunded beyond the items and the shipping is a row with no product.
 */
export function refundRows(order: Fields, sourceLine: number): (string | undefined)[][] {
  const orderId = order.get('name') || order.get('order_number') || order.get('id');
  const items = objectsOf(order.get('line_items'));
  return objectsOf(order.get('refunds')).flatMap((refund) => {
    const returnedAt = refund.get('created_at') || refund.get('processed_at');
    const row = (sku: string, quantity: string, amount: string): (string | undefined)[] => [
      orderId,
      order.get('created_at'),
      returnedAt,
      sku,
      quantity,
      amount,
      order.get('currency'),
      String(sourceLine),
    ];
    const returned = objectsOf(refund.get('refund_line_items'));
    const unitsBySku = new Map<string, number>();
    for (const line of returned) {
      const item = items.find((candidate) => candidate.get('id') === line.get('line_item_id'));
      const field = (name: string): string | undefined => item?.get(name) || line.get(`line_item.${name}`);
      // Silver knows a product with no SKU by its name. An unknown item keeps its id, and is reported as unmatched.
      const sku = field('sku') || field('name') || field('title') || `line item ${line.get('line_item_id')}`;
      unitsBySku.set(sku, (unitsBySku.get(sku) ?? 0) + Number(line.get('quantity')));
    }
    const rows = [...unitsBySku].map(([sku, units]) => row(sku, String(units), ''));
    const rest = paidBack(order, refund) - forItems(order, returned) - forShipping(refund);
    return rest > ROUNDING ? [...rows, row('', '', amountText(rest))] : rows;
  });
}

/** In the shop's currency. A transaction is in the currency that the customer paid in. */
function paidBack(order: Fields, refund: Fields): number {
  const total = scaled(order.get('total_price'));
  const presented = scaled(order.get('total_price_set.presentment_money.amount'));
  const rate = total > 0 && presented > 0 ? total / presented : 1;
  const amounts = objectsOf(refund.get('transactions'))
    .filter(
      (transaction) => transaction.get('kind') === 'refund' && !/fail|error/.test(transaction.get('status') ?? ''),
    )
    .map((transaction) => transaction.get('amount'));
  return Math.round(sumScaled(amounts) * rate);
}

function forItems(order: Fields, returned: readonly Fields[]): number {
  const parts = order.get('taxes_included') === 'true' ? ['subtotal'] : ['subtotal', 'total_tax'];
  return sumScaled(returned.flatMap((line) => parts.map((part) => line.get(part))));
}

/** Older API versions list refunded shipping as a negative adjustment, and newer ones may list it in both ways. */
function forShipping(refund: Fields): number {
  const adjustments = objectsOf(refund.get('order_adjustments'))
    .filter((adjustment) => adjustment.get('kind') === 'shipping_refund')
    .flatMap((adjustment) => [adjustment.get('amount'), adjustment.get('tax_amount')]);
  const lines = objectsOf(refund.get('refund_shipping_lines')).map((line) =>
    line.get('subtotal_amount_set.shop_money.amount'),
  );
  return Math.abs(sumScaled(adjustments)) || sumScaled(lines);
}
