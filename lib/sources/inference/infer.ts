import type { StatusSetting } from '../values/statuses.js';
import { inferAmounts, inferNumberFormats } from './amounts/amounts.js';
import { inferAttributes, inferCustomer, inferOrderFields } from './attributes.js';
import { noteCreditPayments } from './credit-payments.js';
import { inferDates } from './dates.js';
import type { Draft } from './draft.js';
import { inferOrderNumber } from './order-number.js';
import { inferProducts, inferUnnamedProduct } from './products.js';
import { inferStatuses, rowsOfSales } from './statuses.js';

/**
 * Gives the open fields of a sales file their columns. A header proposes a column, and the values of the sample decide.
 * The steps run in the order in which they depend on each other.
 */
export function inferSales(draft: Draft, statuses: StatusSetting): void {
  inferDates(draft);
  inferCustomer(draft);
  inferOrderNumber(draft);
  inferProducts(draft);
  inferStatuses(draft, statuses);
  inferAttributes(draft);
  inferUnnamedProduct(draft);
  draft.saleRows = rowsOfSales(draft, statuses);
  if (hasRowPerOrder(draft)) draft.traits.hasRowPerOrder = true;
  inferAmounts(draft);
  noteCreditPayments(draft);
  inferOrderFields(draft);
  inferNumberFormats(draft);
}

function hasRowPerOrder(draft: Draft): boolean {
  if (!draft.has('order_id') || !draft.has('ordered_at') || draft.has('sku', 'description', 'line_number'))
    return false;
  // A few orders may be in the export twice.
  return draft.longOrders().length <= 0.02 * draft.rows.length;
}
