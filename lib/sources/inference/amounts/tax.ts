import { type Column, shareOf } from '../column.js';
import type { Draft } from '../draft.js';
import { atStake, isNamedForOrder, isPlainAmount, ordersThatRepeat } from './candidates.js';
import { netAmounts } from './revenue.js';

/** The rates of value-added tax in use, in percent. Prices that include tax are at one of these. */
const VAT_RATES = [
  2.1, 2.5, 2.6, 4, 5, 5.5, 6, 7, 7.7, 8, 8.1, 9, 10, 11, 12, 13, 13.5, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25,
  25.5, 27,
];

/** Sales taxes, which come on top of the price, go in steps of an eighth of a percent or so. */
const ADDED_RATES = [
  ...VAT_RATES,
  ...Array.from({ length: 120 }, (_, step) => (step + 1) / 8),
  ...Array.from({ length: 120 }, (_, step) => (step + 1) / 10),
];

interface TaxedLine {
  readonly amount: number;
  readonly tax: number;
}

/** Maps the tax that no total has settled, and decides whether it is inside the prices. */
export function inferTax(draft: Draft): void {
  const net = netAmounts(draft);
  if (!draft.has('tax', 'order_tax')) {
    const column = draft.best('tax', (found) => isPlainAmount(found) && !isRate(draft, found.column));
    const orders = draft.longOrders().filter((rows) => new Set(rows.map((row) => net[row])).size > 1);
    const repeats = column
      ? ordersThatRepeat(
          column,
          orders.filter((rows) => rows.every((row) => column.cells[row])),
        )
      : 0;
    if (column && repeats >= (isNamedForOrder(column) ? 1 : 3))
      draft.assign('order_tax', column, 'values', 'it is the same on all rows of an order');
    else draft.assign('tax', column);
  }
  const amount = draft.get('line_total') ?? draft.get('line_gross') ?? draft.get('unit_price');
  // A total with tax on top shows that the prices have none inside.
  if (!amount || draft.has('line_total_with_tax') || draft.traits.isTaxInside) return;
  const tax = draft.get('tax');
  if (!tax) {
    if (!amount.says('withTax') || draft.has('order_tax')) return;
    draft.assume({
      code: 'tax_not_removed',
      message: `${amount.label} includes tax, and no column gives the tax's amount, so the revenue includes it too.`,
    });
    return;
  }
  const lines = draft.saleRows
    .map((row) => ({ amount: net[row] ?? 0, tax: tax.numbers[row] ?? 0 }))
    .filter((line) => line.amount > 0 && line.tax > 0);
  if (amount.says('net', 'withoutTax') || !(amount.says('withTax') || fitsOnlyInside(lines))) return;
  draft.traits.isTaxInside = true;
  draft.areAmountsProven = true;
  const why = amount.says('withTax') ? 'as its header says' : 'since it is a usual rate only of the amount without it';
  draft.assume({
    code: 'tax_inside_assumed',
    message: `${tax.label} is taken to be inside ${amount.label}, ${why}. The revenue leaves it out: ${atStake(draft, (row) => tax.numbers[row] ?? 0)}.`,
  });
}

/** A rate has a few values, whatever the lines' amounts are. */
function isRate(draft: Draft, column: Column): boolean {
  if (column.says('percent', 'rate')) return true;
  if (column.says('amount', 'total')) return false;
  const net = netAmounts(draft);
  const amounts = new Set(draft.saleRows.filter((row) => column.numbers[row]).map((row) => net[row]));
  const values = new Set(column.sizes);
  return values.size > 0 && values.size <= 5 && amounts.size >= 4 * values.size && Math.max(...values) <= 30;
}

const roundedOnce = (_tax: number): number => 0.0075;

/** India's GST is the sum of two halves that are each rounded, so it can be two cents off. A small tax gets less leeway. */
const roundedInHalves = (tax: number): number => Math.max(roundedOnce(tax), Math.min(0.02, tax / 500));

function fitsOnlyInside(lines: readonly TaxedLine[]): boolean {
  if (new Set(lines.map(({ amount }) => amount)).size < 3) return false;
  const some = lines.slice(0, 200);
  // A shop has at most a few rates, so the best three have to explain nearly all lines.
  const explained = (
    rates: readonly number[],
    shareAt: (rate: number) => number,
    count: number,
    tolerance = roundedOnce,
  ): number => {
    const matches = (rate: number, { amount, tax }: TaxedLine): boolean =>
      Math.abs(amount * shareAt(rate) - tax) <= tolerance(tax);
    const best = rates
      .map((rate) => ({ rate, share: shareOf(some, (line) => matches(rate, line)) }))
      .sort((a, b) => b.share - a.share)
      .slice(0, count);
    return shareOf(some, (line) => best.some(({ rate }) => matches(rate, line)));
  };
  const added = (rate: number): number => rate / 100;
  return (
    explained(VAT_RATES, (rate) => rate / (100 + rate), 3, roundedInHalves) >= 0.9 &&
    explained(VAT_RATES, added, 3) < 0.9 &&
    explained(ADDED_RATES, added, 1) < 0.9
  );
}
