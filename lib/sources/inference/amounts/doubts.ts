import { type Column, median, shareOf } from '../column.js';
import type { Draft } from '../draft.js';
import { atStake, nearlyNamed } from './candidates.js';
import { netAmounts } from './revenue.js';

/** Warns where the file's other columns speak against the revenue as it is read. This changes no mapping. */
export function warnOfDoubtfulRevenue(draft: Draft): void {
  warnOfRivalAmount(draft);
  warnOfUnpaidRows(draft);
}

/** A header with an unknown word, such as "TCS Taxable Amount", may name an amount that is not the goods' alone. */
function warnOfRivalAmount(draft: Draft): void {
  const total = draft.get('line_total');
  if (!total?.words.hasUnknownWord || draft.isGiven('line_total') || draft.areAmountsProven) return;
  const gap = (column: Column, row: number): number => (total.numbers[row] ?? 0) - (column.numbers[row] ?? 0);
  const isRival = (column: Column): boolean => {
    const ratio = median(column.sizes) / median(total.sizes);
    return ratio > 0.5 && ratio < 2 && shareOf(draft.saleRows, (row) => Math.abs(gap(column, row)) > 0.01) > 0.1;
  };
  const rival = nearlyNamed(draft, 'price', 'amount', 'total', 'revenue').find(isRival);
  if (!rival || draft.has('unit_price')) return;
  draft.assume({
    code: 'total_assumed',
    message: `${total.label} is taken for the revenue, though no arithmetic proves it. It differs from ${rival.label} by ${atStake(draft, (row) => gap(rival, row))}. If that column is the line's amount, map "line_total" to ${rival.label} under "columns".`,
  });
}

/** With no status column, an order that was never paid shows only as a 0 under "Amount Paid". */
function warnOfUnpaidRows(draft: Draft): void {
  if (draft.has('order_status', 'line_status')) return;
  const amounts = (draft.traits.hasRowPerOrder && draft.get('order_total')?.numbers) || netAmounts(draft);
  const refunds = (draft.get('order_refund') ?? draft.get('line_refund'))?.numbers;
  const rows = draft.saleRows.filter((row) => (amounts[row] ?? 0) > 0 && !refunds?.[row]);
  const isPaidInFull = (column: Column, row: number): boolean =>
    (column.numbers[row] ?? 0) >= (amounts[row] ?? 0) - 0.01;
  const paid = draft.free.find(
    (column) =>
      column.says('payment') &&
      column.saysOnly('payment', 'amount', 'total', 'customer', 'discounted', 'order') &&
      column.isNumeric &&
      shareOf(rows, (row) => isPaidInFull(column, row)) >= 0.5,
  );
  const unpaid = new Set(rows.filter((row) => paid?.numbers[row] === 0));
  if (!paid || unpaid.size === 0) return;
  draft.assume({
    code: 'unpaid_rows',
    message: `${paid.label} is 0 on some rows that have an amount and no refund. They count as sales: ${atStake(draft, (row) => (unpaid.has(row) ? (amounts[row] ?? 0) : 0))}. If they will never be paid, export the paid orders only.`,
  });
}
