import { MONEY_FIELDS } from '../../required-fields.js';
import { type Column, median, shareOf } from '../column.js';
import { type Draft, isPlain } from '../draft.js';
import { isNamedForOrder, isPlainAmount, ordersThatRepeat } from './candidates.js';
import { scalingOf } from './quantity-and-price.js';
import { netAmounts } from './revenue.js';

/** A file whose only amount is a "Total Cost" means what the sale cost the customer. */
export function inferCostAsRevenue(draft: Draft): void {
  if (draft.has(...MONEY_FIELDS, 'order_total', 'order_subtotal')) return;
  const column = draft.best('cost', (found) => isPlain(found) && found.column.isNumeric);
  if (!column) return;
  const isPerUnit = column.says('unit') || (!column.says('total') && scalingOf(draft, column) === 'perUnit');
  const isClear = isPerUnit || column.says('total') || !draft.has('quantity') || scalingOf(draft, column) === 'perLine';
  draft.assign(isPerUnit ? 'unit_price' : 'line_total', column, isClear ? 'values' : 'guess', 'it is the only amount');
  if (draft.has('unit_price', 'line_total')) {
    draft.assume({
      code: 'cost_assumed',
      message: `${column.label} is its only amount, so it is taken for what the customer paid.`,
    });
  }
}

export function inferCosts(draft: Draft): void {
  const net = netAmounts(draft);
  // A "margin" may well be a percentage, so it has to be named as an amount.
  const isProfit = (column: Column): boolean => !/marg/.test(column.words.keys[0] ?? '') || column.says('amount');
  draft.assign(
    'profit',
    draft.best(
      'profit',
      (found) =>
        isPlainAmount(found) && isProfit(found.column) && found.column.share((cell) => cell.includes('%')) === 0,
    ),
  );
  for (const { column, strength } of draft.candidates('cost').filter(isPlainAmount)) {
    const isRevenue =
      shareOf(draft.saleRows, (row) => Math.abs((column.numbers[row] ?? 0) - (net[row] ?? 0)) < 0.011) > 0.9;
    if (isRevenue && strength !== 'exact') continue;
    draft.assign(isUnitCost(draft, column, strength === 'exact') ? 'unit_cost' : 'line_cost', column);
  }
}

function isUnitCost(draft: Draft, column: Column, isExact: boolean): boolean {
  if (column.says('total', 'line')) return false;
  if (column.says('unit', 'price')) return true;
  const units = draft.get('quantity')?.numbers;
  if (isExact || !units) return false;
  const scaling = scalingOf(draft, column);
  if (scaling) return scaling === 'perUnit';
  // Otherwise the reading under which the cost is nearer to two thirds of the revenue wins.
  const net = netAmounts(draft);
  const rows = draft.saleRows.filter((row) => (units[row] ?? 0) > 1 && net[row] && column.numbers[row]);
  const gap = (factor: (row: number) => number): number =>
    median(
      rows.map((row) =>
        Math.abs(Math.log(Math.abs((1.5 * (column.numbers[row] ?? 0) * factor(row)) / (net[row] ?? 1)))),
      ),
    );
  return gap((row) => units[row] ?? 1) < gap(() => 1);
}

/** Finds what came back of each line or order, in units or in money. */
export function inferRefunds(draft: Draft): void {
  draft.assign('returned_quantity', draft.best('returned_quantity', isPlainAmount));
  const column = draft.best(
    'refund',
    (found) => isPlainAmount(found) && (!found.column.isEmpty || found.column.says('amount', 'total')),
  );
  if (!column) return;
  const units = draft.get('quantity')?.numbers;
  const areUnits =
    units &&
    column.isWhole &&
    draft.rows.every((row) => Math.abs(column.numbers[row] ?? 0) <= Math.abs(units[row] ?? 0));
  if (areUnits && !column.says('amount', 'total')) {
    draft.assign('returned_quantity', column, 'values', 'it is never more than the quantity');
    return;
  }
  const repeats = ordersThatRepeat(column, draft.longOrders());
  const net = netAmounts(draft);
  const exceedsLines = draft.rows.some((row) => Math.abs(column.numbers[row] ?? 0) > 1.3 * Math.abs(net[row] ?? 0));
  const isOrders =
    draft.traits.hasRowPerOrder ||
    isNamedForOrder(column) ||
    (repeats > 0 && exceedsLines) ||
    !draft.has(...MONEY_FIELDS);
  draft.assign(isOrders ? 'order_refund' : 'line_refund', column);
}
