import { currencyOf } from '../currencies.js';
import { isConstantIn, shareOf } from './column.js';
import { type Candidate, type Draft, isPlain } from './draft.js';

/** A "Location" with more values than this is where customers live, not a store. */
const MAX_LOCATIONS = 30;

export function inferCustomer(draft: Draft): void {
  const isCustomer = (candidate: Candidate): boolean => {
    const { column, strength } = candidate;
    if (strength === 'exact') return true;
    // "Member" can be a flag, and "Guests" a count.
    const identifies = column.says('id', 'code', 'name', 'email') || (column.isText && column.distinct.length > 5);
    if (strength === 'weak') return column.says('id', 'code') && !column.isEmpty && !column.isDate;
    return identifies && !column.isEmpty && !column.isDate && (!column.isNumeric || column.isWhole);
  };
  draft.assign('customer_id', draft.best('customer_id', isCustomer));
}

/** Finds the fields that describe a sale and change none of its amounts. */
export function inferAttributes(draft: Draft): void {
  const isLabel = (candidate: Candidate): boolean =>
    candidate.strength === 'exact' || (isPlain(candidate) && candidate.column.isText);
  for (const field of ['country', 'channel', 'priority', 'ship_method'] as const) {
    draft.assign(field, draft.best(field, isLabel));
  }
  const isCoupon = (candidate: Candidate): boolean =>
    candidate.strength === 'exact' || (isLabel(candidate) && candidate.column.says('code'));
  draft.assign('coupon', draft.best('coupon', isCoupon));

  const isCurrency = (cell: string): boolean => currencyOf(cell.toUpperCase()) !== undefined;
  draft.assign(
    'currency',
    draft.best('currency', (candidate) => isLabel(candidate) || candidate.column.share(isCurrency) > 0.9),
  );
  const codes = draft.free.find((column) => column.isUnnamed && column.share(isCurrency) === 1);
  draft.assign('currency', codes, 'values', 'its values are currencies');

  draft.assign(
    'store',
    draft.best('store', (candidate) => isStore(draft, candidate)),
  );
}

/** The store is part of an order's identity, so a column that differs within orders, such as each item's seller, would split them. */
function isStore(draft: Draft, candidate: Candidate): boolean {
  const { column, strength } = candidate;
  if (strength !== 'exact' && (column.isEmpty || column.isDate || (column.isNumeric && !column.isWhole))) return false;
  const orders = draft.has('order_id') ? draft.longOrders() : [];
  const split = orders.filter((rows) => !isConstantIn(column, rows));
  if (!isPlain(candidate)) {
    return (
      !column.words.hasUnknownWord && column.distinct.length <= MAX_LOCATIONS && split.length <= 0.05 * orders.length
    );
  }
  // Two stores may use one number on one day, but not again and again for the same customer.
  const customer = draft.get('customer_id');
  const isOneCustomer = (rows: readonly number[]): boolean =>
    customer !== undefined &&
    customer.distinct.length >= 10 &&
    rows.every((row) => customer.cells[row]) &&
    isConstantIn(customer, rows);
  return split.length < 5 || shareOf(split, isOneCustomer) < 0.9;
}

/** The fields that can belong to a whole order, and so may be written on its first row only. */
const ORDER_FIELDS =
  `ordered_at ordered_time customer_id country currency channel coupon priority ship_method store order_status
  order_subtotal order_discount order_refund order_total order_tax order_shipping`.split(/\s+/);

/** Finds the fields that only the first row of each order has. */
export function inferOrderFields(draft: Draft): void {
  const orders = draft.has('order_id') ? draft.longOrders() : [];
  const isFirstRowOnly = (field: string): boolean => {
    const cells = draft.get(field)?.cells ?? [];
    const filled = orders.filter((rows) => rows.some((row) => cells[row]));
    return shareOf(filled, (rows) => rows.slice(1).every((row) => !cells[row])) >= 0.95;
  };
  // One coupon on one line proves nothing. The order's date, total or customer has to show the pattern.
  const telling = [
    'ordered_at',
    'order_total',
    'order_subtotal',
    ...(orders.length >= 3 ? ['customer_id', 'order_status', 'line_status'] : []),
  ];
  if (!telling.some(isFirstRowOnly)) return;
  const status = draft.assignments.get('line_status');
  if (status && status.basis !== 'given' && isFirstRowOnly('line_status') && draft.isOpen('order_status')) {
    draft.release('line_status');
    draft.assign('order_status', status.column, status.basis, "it is on each order's first row only");
  }
  draft.traits.orderFields = ORDER_FIELDS.filter((field) => {
    const cells = draft.get(field)?.cells;
    return cells && shareOf(orders, (rows) => rows.slice(1).every((row) => !cells[row])) >= 0.95;
  });
}
