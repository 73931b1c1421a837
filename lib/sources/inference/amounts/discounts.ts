import { type Column, median, shareOf } from '../column.js';
import type { Draft } from '../draft.js';
import {
  atStake,
  baseOf,
  isNamedForOrder,
  isPlainAmount,
  nearlyNamed,
  numericCandidates,
  ordersThatRepeat,
} from './candidates.js';
import { bestFit, describeFit, type FormedTerm, holds, termOf } from './equations.js';
import { grossAmounts } from './revenue.js';

const isRate = (column: Column): boolean => column.says('percent', 'rate');

/** Whether any sampled sale has a discount. */
export function hasDiscounts(draft: Draft): boolean {
  const given = ['discount', 'discount_rate'].flatMap((field) => draft.get(field) ?? []);
  return [...given, ...numericCandidates(draft, 'discount')].some(({ numbers }) =>
    draft.saleRows.some((row) => numbers[row]),
  );
}

/** Maps a discount whose form an equation has proved. */
export function assignDiscount(draft: Draft, { column, form }: FormedTerm, reason: string): void {
  // Silver has no field for a discount on each unit. It works the discount out from the total.
  if (form === 'perUnit') return;
  const field = isRate(column) ? 'discount_rate' : 'discount';
  if (draft.free.includes(column)) draft.assign(field, column, 'values', reason);
  const isMapped = draft.get('discount') === column || draft.get('discount_rate') === column;
  if (isMapped && column.share((cell) => cell.includes('%')) === 0) draft.traits.discountAs = form;
}

/** Maps the discounts that no total has settled, by their headers and by what their values look like. */
export function inferDiscounts(draft: Draft): void {
  if (settleByTwoPrices(draft)) return;
  const price = draft.get('unit_price');
  // The discount is already in such a price.
  if (price?.says('discounted') && !draft.has('line_total')) return;
  const gross = grossAmounts(draft);
  const mixedOrders = draft.longOrders().filter((rows) => new Set(rows.map((row) => gross[row])).size > 1);
  const columns = draft
    .candidates('discount')
    .filter((found) => isPlainAmount(found) || (found.column.isNumeric && found.column.says('discount')));
  for (const { column } of columns) {
    if (isRate(column)) draft.assign('discount_rate', column);
    else if (isOrderDiscount(draft, column, mixedOrders)) takeForOrder(draft, column);
    else if (!column.says('unit')) draft.assign('discount', column);
  }
  warnOfUnusedDiscounts(draft);
  const discount = draft.get('discount_rate') ?? draft.get('discount');
  if (!discount) return;
  draft.likelyDiscountAs = likelyForm(draft, discount);
  const total = draft.get('line_gross');
  if (price && total && !total.says('gross', 'subtotal') && hasDiscounts(draft)) {
    draft.assume({
      code: 'discount_assumed',
      message: `${total.label} is quantity times price, so ${discount.label} is still to be subtracted from it. If the prices are already discounted, map "line_total" to ${total.label}.`,
    });
  }
}

/** A further discount, or one on each unit, has no field. Without a total that holds it, the revenue is too high. */
function warnOfUnusedDiscounts(draft: Draft): void {
  if (draft.has('line_total', 'line_total_with_tax') || !(draft.isOpen('discount') || draft.has('discount'))) return;
  // An amount beside its own percentage is one discount, written twice.
  const isTwin = (column: Column): boolean => draft.has(isRate(column) ? 'discount' : 'discount_rate');
  for (const column of nearlyNamed(draft, 'discount').filter(
    (other) => !isTwin(other) && other.sizes.some((size) => size !== 1),
  )) {
    const stake = atStake(draft, (row) => Math.abs(column.numbers[row] ?? 0));
    draft.assume({
      code: 'discount_not_used',
      message: `${column.label} is not subtracted from the revenue, and adds up to ${stake}. Map "discount" to it, or export each line's total too.`,
    });
  }
}

/** A list price less the discount may equal another price, which shows the discount's form. */
function settleByTwoPrices(draft: Draft): boolean {
  const price = draft.get('unit_price');
  if (!price || draft.has('line_total')) return false;
  const discounts = numericCandidates(draft, 'discount').map(termOf);
  const pairs = numericCandidates(draft, 'price').flatMap((other) => [
    { before: price, after: other },
    { before: other, after: price },
  ]);
  for (const { before, after } of pairs) {
    const fit = bestFit(baseOf(draft, before), termOf(after), { discounts });
    if (!holds(fit) || !fit.discount) continue;
    const reason = describeFit(fit, before.label);
    const isGiven = draft.isGiven('unit_price');
    const isShare = isGiven ? before === price : fit.discount.form !== 'amount' && !draft.has('line_gross');
    draft.release('unit_price');
    draft.assign('unit_price', isShare ? before : after, 'values', reason);
    if (isShare) assignDiscount(draft, fit.discount, reason);
    draft.areAmountsProven = true;
    return true;
  }
  return false;
}

/** An amount that lines of different value repeat is the order's. A percentage repeats too, so the form has to rule it out. */
function isOrderDiscount(draft: Draft, column: Column, orders: readonly (readonly number[])[]): boolean {
  const repeated = orders.filter((rows) => rows.every((row) => column.cells[row]));
  const count = ordersThatRepeat(column, repeated);
  if (count === 0 || column.share((cell) => cell.includes('%')) > 0 || likelyForm(draft, column)) return false;
  const isAmount =
    column.says('amount', 'total') ||
    column.sizes.some((size) => size > 100 || (size > 1 && !Number.isInteger(size * 2)));
  return isNamedForOrder(column) || (count >= 3 && isAmount);
}

function takeForOrder(draft: Draft, column: Column): void {
  if (!draft.isOpen('order_discount') || draft.has('line_total')) return;
  draft.assign('order_discount', column, 'values', 'it is the same on all rows of an order');
  draft.areAmountsProven = true;
  const repeats = new Set(draft.longOrders().flatMap((rows) => rows.slice(1)));
  const stake = atStake(draft, (row) => (repeats.has(row) ? (column.numbers[row] ?? 0) : 0));
  draft.assume({
    code: 'order_discount_assumed',
    message: `${column.label} is the same on all rows of an order, so it is subtracted once for each order. On every row it would take away ${stake} more.`,
  });
}

/** What bare discounts most likely are, going by their sizes beside the lines' amounts. */
function likelyForm(draft: Draft, column: Column): 'percent' | 'fraction' | undefined {
  if (column.says('amount', 'total') || column.share((cell) => /[^\d\s.,-]/.test(cell)) > 0) return undefined;
  const gross = grossAmounts(draft);
  const lines = draft.saleRows
    .map((row) => ({ size: Math.abs(column.numbers[row] ?? 0), gross: gross[row] ?? 0 }))
    .filter((line) => line.size > 0 && line.gross > 0);
  if (lines.length < 3) return undefined;
  // Nobody takes a few cents off every line of 10 or more, and nobody gives discounts of under 1% only.
  const areSmall = shareOf(lines, ({ size }) => size < 1) >= 0.95;
  if (areSmall && (isRate(column) || median(lines.map((line) => line.gross)) >= 10)) return 'fraction';
  if (isRate(column) || lines.some(({ size }) => size > 100)) return undefined;
  const exceedsLines = shareOf(lines, (line) => line.size > line.gross) > 0.02;
  const areRound = lines.length >= 20 && lines.every(({ size }) => Number.isInteger(size) && size <= 80);
  const lineSizes = [...lines].sort((a, b) => a.gross - b.gross).map(({ size }) => size);
  const third = Math.floor(lines.length / 3);
  const growsWithLines = median(lineSizes.slice(-third)) >= 2 * median(lineSizes.slice(0, third));
  return exceedsLines || (areRound && !growsWithLines) ? 'percent' : undefined;
}
