import { MONEY_FIELDS } from '../../required-fields.js';
import { type Column, isConstantIn, shareOf } from '../column.js';
import type { Draft } from '../draft.js';
import { atStake, isNamedForOrder, nearlyNamed, numericCandidates, ordersThatRepeat } from './candidates.js';
import { assignDiscount } from './discounts.js';
import { bestFit, describeFit, type Fit, holds, type Term } from './equations.js';
import { netAmounts } from './revenue.js';

/**
 * Maps the totals that belong to a whole order, by which of them equals the sum of its lines, less discount, plus tax and
 * shipping. Returns whether that settles the discount.
 */
export function inferOrderTotals(draft: Draft, totals: readonly Column[]): boolean {
  if (totals.length === 0) return false;
  if (!draft.has(...MONEY_FIELDS)) {
    takeAsOnlyAmount(draft, totals);
    return true;
  }
  const sales = new Set(draft.saleRows);
  const orders = draft.orders().filter((rows) => rows.every((row) => sales.has(row)));
  const longOrders = orders.filter((rows) => rows.length > 1);
  const net = netAmounts(draft);
  const sum = (rows: readonly number[], numbers: readonly (number | undefined)[]): number =>
    rows.reduce((total, row) => total + (numbers[row] ?? 0), 0);
  const isOrders = (column: Column): boolean =>
    longOrders.length > 0 && longOrders.every((rows) => isConstantIn(column, rows));
  const once = (column: Column): Term => ({
    column,
    numbers: orders.map((rows) => rows.map((row) => column.numbers[row]).find((number) => number !== undefined)),
  });
  const summed = (column: Column): Term => ({ column, numbers: orders.map((rows) => sum(rows, column.numbers)) });
  const terms = (columns: readonly Column[]): Term[] =>
    columns.map((column) => (isOrders(column) ? once(column) : summed(column)));

  const base = { numbers: orders.map((rows) => sum(rows, net)), rows: [...orders.keys()] };
  const isDiscountOpen = !draft.has('discount', 'discount_rate');
  const lineTax = draft.get('tax');
  const fitWith = (total: Column, numbers: Term['numbers'], discounts: readonly Column[]): Fit =>
    bestFit({ ...base, numbers }, once(total), {
      discounts: terms(discounts),
      taxes: lineTax ? [summed(lineTax)] : terms(numericCandidates(draft, 'tax')),
      shippings: terms(numericCandidates(draft, 'shipping')),
    });
  const discounts = isDiscountOpen ? numericCandidates(draft, 'discount') : [];
  const fits = totals.map((total) => {
    const fit = fitWith(total, base.numbers, discounts);
    if (fit.agreement === 1 || draft.has('line_total')) return fit;
    // A share may differ from line to line, so it has to be taken off before the lines are added up.
    const byLine = discounts.flatMap((column) =>
      (['amount', 'percent', 'fraction'] as const).map((form): Fit => {
        const lines = netAmounts({
          rows: draft.rows,
          traits: { discountAs: form },
          get: (field) => (field === 'discount' ? column : draft.get(field)),
        });
        const lineFit = fitWith(
          total,
          orders.map((rows) => sum(rows, lines)),
          [],
        );
        return { ...lineFit, discount: { column, form, numbers: [] } };
      }),
    );
    return byLine.reduce((best, next) => (holds(next) && next.agreement > best.agreement ? next : best), fit);
  });

  const fitOfLines = (total: Column, { numbers }: Column): Fit =>
    fitWith(
      total,
      orders.map((rows) => sum(rows, numbers)),
      [],
    );
  if (replaceLineTotal(draft, fits, fitOfLines)) return inferOrderTotals(draft, totals);

  for (const fit of fits.filter(holds)) {
    const reason = describeFit(fit, 'the sum of the lines', 'orders');
    const assign = (field: string, column: Column | undefined): void =>
      draft.assign(field, column && draft.free.includes(column) ? column : undefined, 'values', reason);
    const { total, discount, tax, shipping } = fit;
    const isCountedOnce = discount?.form === 'amount' && discount.numbers.length > 0 && isOrders(discount.column);
    if (isCountedOnce) assign('order_discount', discount.column);
    else if (discount) assignDiscount(draft, discount, reason);
    draft.areAmountsProven = true;
    // Silver could not work out a total with a rate of tax or with each line's shipping, and would report it as wrong.
    if (
      (tax && (tax.form !== 'amount' || tax.isInside)) ||
      (shipping && longOrders.length > 0 && !isOrders(shipping.column))
    )
      continue;
    assign(tax && isOrders(tax.column) ? 'order_tax' : 'tax', tax?.column);
    assign('order_shipping', shipping?.column);
    const isBeforeDiscount = !discount && fits.some((other) => holds(other) && other.discount);
    const isSubtotal =
      !tax &&
      !shipping &&
      (total.says('subtotal', 'net', 'withoutTax') ||
        fits.some((other) => holds(other) && (other.tax || other.shipping)));
    if (!isBeforeDiscount) assign(isSubtotal ? 'order_subtotal' : 'order_total', total);
  }
  // Silver compares the lines with a total that they do not explain, and reports the difference.
  for (const { total } of fits.some(holds) ? [] : fits) {
    // "Total Products" may count the order's items.
    if (total.says('product') && total.isWhole) continue;
    const field = total.says('subtotal') ? 'order_subtotal' : 'order_total';
    draft.assign(field, total, 'values', 'it has one value for each order');
  }
  return fits.some((fit) => holds(fit) && fit.discount);
}

/** An equation that holds for this share of the orders is exact but for a stray order. */
const EXACT = 0.99;

/**
 * A till may have a second amount for each line, which adds its toppings or options. That one is the line's total where
 * only it adds up to the orders' totals. Returns whether there is one.
 */
function replaceLineTotal(
  draft: Draft,
  fits: readonly Fit[],
  fitOfLines: (total: Column, lines: Column) => Fit,
): boolean {
  const isReplaceable = draft.isOpen('line_total') || (draft.has('line_total') && !draft.isGiven('line_total'));
  if (!isReplaceable || draft.has('line_total_with_tax') || fits.some((fit) => fit.agreement >= EXACT)) return false;
  const net = netAmounts(draft);
  const totals = fits.map(({ total }) => total);
  // An amount with tax or shipping in it would add up to the total too, so the equation has to account for those.
  const hasAny = (role: 'tax' | 'shipping'): boolean =>
    [draft.get(role), ...numericCandidates(draft, role)].some((column) => column?.sizes.length);
  const isProof = (fit: Fit): boolean =>
    fit.agreement >= EXACT &&
    fit.compared >= 3 &&
    (fit.tax ? !fit.tax.isInside : !hasAny('tax')) &&
    (fit.shipping !== undefined || !hasAny('shipping'));
  for (const column of nearlyNamed(draft, 'amount', 'total', 'price')) {
    if (totals.includes(column) || column.says('withTax', 'payment') || isNamedForOrder(column)) continue;
    const isUnchanged = (row: number): boolean => Math.abs((column.numbers[row] ?? 0) - (net[row] ?? 0)) < 0.011;
    const isComplete = draft.saleRows.every((row) => column.numbers[row] !== undefined || net[row] === undefined);
    if (!isComplete || shareOf(draft.saleRows, isUnchanged) < 0.5) continue;
    const fit = totals.map((total) => fitOfLines(total, column)).find(isProof);
    if (!fit) continue;
    draft.release('line_total');
    draft.assign('line_total', column, 'values', describeFit(fit, `the sum of ${column.label}`, 'orders'));
    return true;
  }
  return false;
}

/** The lines have no amounts of their own, so the order's amount counts once and is shared between them. */
function takeAsOnlyAmount(draft: Draft, totals: readonly Column[]): void {
  const subtotal = totals.find((column) => column.says('subtotal', 'net', 'withoutTax'));
  const total = subtotal ?? totals[0];
  if (!total) return;
  const orders = draft.longOrders();
  const reason = 'it is the same on all rows of an order';
  const isProven = ordersThatRepeat(total, orders) >= 3 || total.says('order', 'invoice', 'whole');
  draft.assign(subtotal ? 'order_subtotal' : 'order_total', total, isProven ? 'values' : 'guess', reason);
  draft.areAmountsProven = true;
  for (const [role, field] of [
    ['tax', 'order_tax'],
    ['shipping', 'order_shipping'],
  ] as const) {
    const column = numericCandidates(draft, role).find(
      (other) => !other.says('percent', 'rate') && ordersThatRepeat(other, orders) > 0,
    );
    if (!subtotal) draft.assign(field, column, 'values', reason);
  }
  const repeats = new Set(orders.flatMap((rows) => rows.slice(1)));
  const stake = atStake(draft, (row) => (repeats.has(row) ? (total.numbers[row] ?? 0) : 0));
  draft.assume({
    code: 'order_total_assumed',
    message: `${total.label} is the same on all rows of an order, so it counts once and is shared between the lines by quantity. On every row it would add ${stake}.`,
  });
}

/** In a file with a row for each order, a lone total is what the customer paid. Items that come later are checked against it. */
export function moveTotalToOrder(draft: Draft): void {
  const found = draft.assignments.get('line_total');
  if (!found || found.basis === 'given' || !draft.isOpen('order_total')) return;
  if (draft.has('quantity', 'unit_price', 'line_gross', 'line_total_with_tax', 'discount', 'discount_rate')) return;
  const { column, basis, reason } = found;
  const tax = draft.get('tax');
  const [shipping] = numericCandidates(draft, 'shipping').filter((other) => other.sizes.length > 0);
  const isPaid = column.says('total', 'whole', 'payment') && !column.says('sale', 'revenue', 'net', 'withoutTax');
  if ((tax || shipping) && !isPaid) return;
  draft.release('line_total');
  draft.assign('order_total', column, basis, reason);
  draft.assign('order_shipping', shipping);
  delete draft.traits.isTaxInside;
  const parts = [tax, shipping].flatMap((part) => (part?.sizes.length ? part : []));
  if (parts.length === 0) return;
  const stake = atStake(draft, (row) => parts.reduce((sum, part) => sum + (part.numbers[row] ?? 0), 0));
  draft.assume({
    code: 'order_total_assumed',
    message: `${column.label} is taken to include ${parts.map(({ label }) => label).join(' and ')}, so the revenue is less by ${stake}. If it does not, map "line_total" to ${column.label}.`,
  });
}
