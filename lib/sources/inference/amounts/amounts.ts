import { sales } from '../../feeds/sales.js';
import { REVENUE_FIELDS } from '../../required-fields.js';
import type { DecimalMark } from '../../values/numbers.js';
import { type Column, median, shareOf } from '../column.js';
import type { Draft } from '../draft.js';
import { nearlyNamed, unnamedNumbers } from './candidates.js';
import { inferCostAsRevenue, inferCosts, inferRefunds } from './costs-and-refunds.js';
import { inferDiscounts } from './discounts.js';
import { warnOfDoubtfulRevenue } from './doubts.js';
import { inferLineTotals } from './line-totals.js';
import { inferOrderTotals, moveTotalToOrder } from './order-totals.js';
import { inferQuantityAndPrice, scalingOf } from './quantity-and-price.js';
import { inferTax } from './tax.js';

/** The fields that hold numbers. How they are read is one decision, since each depends on the others. */
export const NUMBER_FIELDS: readonly string[] = Object.entries(sales.fields)
  .filter(([, { kind }]) => ['quantity', 'amount', 'discount', 'rate'].includes(kind))
  .map(([field]) => field);

/** Finds every field that holds a number. Arithmetic comes first, and headers decide what it leaves open. */
export function inferAmounts(draft: Draft): void {
  inferQuantityAndPrice(draft);
  const factors = ['quantity', 'unit_price'].flatMap((field) => draft.get(field) ?? []);
  draft.saleRows = draft.saleRows.filter((row) => factors.every(({ numbers }) => (numbers[row] ?? 0) >= 0));
  const lines = inferLineTotals(draft);
  const isSettledByOrders = inferOrderTotals(draft, lines.orderTotals);
  inferCostAsRevenue(draft);
  guessUnnamedAmount(draft);
  if (!draft.has(...REVENUE_FIELDS)) return;
  if (!lines.isDiscountSettled && !isSettledByOrders) inferDiscounts(draft);
  warnOfCountAsMoney(draft);
  inferTax(draft);
  inferCosts(draft);
  inferRefunds(draft);
  if (draft.traits.hasRowPerOrder) moveTotalToOrder(draft);
  warnOfDoubtfulRevenue(draft);
}

/** With neither a quantity nor a price beside it, a column of small whole "Sales" may count units. */
function warnOfCountAsMoney(draft: Draft): void {
  const total = draft.get('line_total');
  if (
    !total ||
    draft.isGiven('line_total') ||
    draft.has('quantity', 'unit_price') ||
    !total.saysOnly('sale', 'amount', 'total')
  )
    return;
  if (total.words.currency || total.share((cell) => /^-?\d+(\.0)?$/.test(cell)) < 1 || median(total.sizes) > 100)
    return;
  draft.assume({
    code: 'total_assumed',
    message: `${total.label} holds small whole numbers, and is taken for money. If it counts units, map "quantity" to it under "columns".`,
  });
}

/** A file with an unexplained column of amounts is not loaded as one without money. */
function guessUnnamedAmount(draft: Draft): void {
  if (!draft.isOpen('unit_price') || !draft.isOpen('line_total') || draft.has(...REVENUE_FIELDS)) return;
  const unnamed = unnamedNumbers(draft);
  const nearly = nearlyNamed(draft, 'price', 'amount', 'revenue').filter(
    (column) => !column.says('discount', 'quantity'),
  );
  const amounts = nearly.length > 0 ? nearly : unnamed.filter((column) => !column.isWhole || hasRoundPrices(column));
  const counts = unnamed.filter((column) => !amounts.includes(column) && median(column.sizes) <= 20);
  const [column] = amounts;
  if (!column) return;
  if (amounts.length > 1 || (counts.length > 1 && draft.isOpen('quantity'))) {
    draft.unexplained = [...amounts, ...counts];
    return;
  }
  draft.assign('quantity', counts[0], 'guess', 'it holds small whole numbers');
  const field = column.says('price') || scalingOf(draft, column) === 'perUnit' ? 'unit_price' : 'line_total';
  draft.assign(field, column, 'guess', 'it holds amounts');
}

/** Whole prices mostly end in 0, 5 or 9, and codes and counts do not. */
function hasRoundPrices({ sizes }: Column): boolean {
  return shareOf(sizes, (size) => size >= 20 && [0, 5, 9].includes(size % 10)) >= 0.8;
}

const revenueColumns = (draft: Draft): Column[] => REVENUE_FIELDS.flatMap((field) => draft.get(field) ?? []);

/** The fields whose decimal mark differs from that of the prices, if there are any. */
export function ownDecimalMarks(draft: Draft): Record<string, DecimalMark> | undefined {
  const mark = revenueColumns(draft).find((column) => column.ownMark)?.ownMark;
  const others = NUMBER_FIELDS.flatMap((field): [string, DecimalMark][] => {
    const own = draft.get(field)?.ownMark;
    return mark && own && own !== mark ? [[field, own]] : [];
  });
  return others.length > 0 ? Object.fromEntries(others) : undefined;
}

/** Finds the columns with a decimal mark of their own, and a currency in a header. */
export function inferNumberFormats(draft: Draft): void {
  const marks = ownDecimalMarks(draft);
  if (marks) draft.traits.decimalMarks = marks;
  const currency = revenueColumns(draft).find((column) => column.words.currency)?.words.currency;
  if (currency) draft.traits.currency = currency;
}
