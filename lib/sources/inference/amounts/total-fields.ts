import { type Column, median, shareOf } from '../column.js';
import { type Draft, isPlain } from '../draft.js';
import { atStake } from './candidates.js';
import { assignDiscount, hasDiscounts } from './discounts.js';
import { type Base, describeFit, type Fit } from './equations.js';

interface Explained {
  readonly base: Base;
  readonly baseName: string;
  /** The totals for which an equation holds, and those for which none does. */
  readonly fits: readonly Fit[];
  readonly misfits: readonly Fit[];
}

/** Maps each total by the terms of its equation. Returns whether that settles the discount. */
export function applyFits(draft: Draft, explained: Explained): boolean {
  const { base, baseName, misfits } = explained;
  const fits = explained.fits.filter((fit) => !fit.deduction);
  const assign = (field: string, column: Column | undefined, fit: Fit | undefined): void => {
    if (!fit || !column || !draft.free.includes(column)) return;
    // An unknown column that is less than quantity times price could as well be the profit.
    const isGuess = fit.total.isUnnamed && fit.discount?.column.isUnnamed && column === fit.total;
    draft.assign(field, column, isGuess ? 'guess' : 'values', describeFit(fit, baseName));
  };
  const plain = fits.find((fit) => !fit.discount && !fit.tax && !fit.shipping);
  const net = fits.find((fit) => fit.discount && !fit.tax && !fit.shipping);
  const taxed = fits.find((fit) => fit.tax && !fit.shipping);
  const shipped = fits.find((fit) => fit.shipping);
  const discounted = [net, taxed, shipped].find((fit) => fit?.discount);
  draft.areAmountsProven ||= fits.some((fit) => fit !== plain || base.units?.some((units) => (units ?? 1) !== 1));

  assign('line_total', net?.total, net);
  if (taxed?.tax?.form === 'amount') {
    assign('tax', taxed.tax.column, taxed);
    if (taxed.tax.isInside) draft.traits.isTaxInside = true;
    else assign('line_total_with_tax', taxed.total, taxed);
  } else if (taxed?.tax?.isInside && !draft.isGiven('unit_price')) {
    // Silver has no field for a rate of tax, so the total without tax replaces the prices.
    draft.release('unit_price');
    draft.release('line_total');
    assign('line_total', taxed.total, taxed);
    return true;
  }
  if (shipped && draft.has('order_id') && draft.longOrders().length === 0) {
    if (shipped.tax?.form === 'amount' && !shipped.tax.isInside) assign('tax', shipped.tax.column, shipped);
    if (!shipped.tax || draft.has('tax')) {
      assign('order_total', shipped.total, shipped);
      assign('order_shipping', shipped.shipping?.column, shipped);
    }
  }
  if (discounted?.discount) {
    assignDiscount(draft, discounted.discount, describeFit(discounted, baseName));
    assign('line_gross', plain?.total, plain);
    return true;
  }

  const stated = draft.isGiven('unit_price') ? undefined : statedTotal(draft, base, misfits, fits.length > 0);
  if (stated) {
    takeAsTruth(draft, stated, explained);
    assign('line_gross', plain?.total, plain);
  } else if (plain) {
    const saysNet =
      plain.total.says('net', 'discounted', 'payment') ||
      (plain.total.says('line', 'product') && !plain.total.says('gross', 'subtotal'));
    const isGross = !taxed && !shipped && hasDiscounts(draft) && !saysNet;
    const mayBeGross =
      plain.total.says('gross', 'subtotal') && !plain.total.says('net') && draft.candidates('discount').length > 0;
    assign(isGross || (mayBeGross && !taxed) ? 'line_gross' : 'line_total', plain.total, plain);
  }
  return false;
}

/** The column that is named as the line's total, and is the truth although no equation gives it. */
function statedTotal(draft: Draft, base: Base, misfits: readonly Fit[], isAnotherExplained: boolean): Fit | undefined {
  const ratios = ({ total }: Fit): number[] =>
    base.rows.flatMap((row) =>
      (base.numbers[row] ?? 0) > 0 && total.numbers[row] ? (total.numbers[row] ?? 0) / (base.numbers[row] ?? 1) : [],
    );
  return misfits.find((fit) => {
    const { total, agreement } = fit;
    const found = draft.candidates('total').find(({ column }) => column === total);
    if (!found || total.says('withTax', 'payment') || (total.words.hasUnknownWord && agreement < 0.5)) return false;
    if (found.strength === 'exact' && total.says('line', 'product', 'net')) return true;
    const isLess = shareOf(ratios(fit), (ratio) => ratio <= 1.001) >= 0.95;
    if (isAnotherExplained) return isLess && total.says('net', 'discounted', 'withoutTax');
    if (isPerUnit(draft, total, base)) return false;
    // A total that is always a little more than the goods holds tax or shipping that has no column.
    const hasSurcharge =
      agreement < 0.2 && shareOf(ratios(fit), (ratio) => ratio >= 0.999) >= 0.95 && median(ratios(fit)) <= 1.35;
    if (hasSurcharge) {
      const stake = atStake(draft, (row) => (total.numbers[row] ?? base.numbers[row] ?? 0) - (base.numbers[row] ?? 0));
      draft.assume({
        code: 'total_not_used',
        message: `${total.label} is more than quantity times price, by ${stake}. That is taken for tax or shipping, and is no revenue. If it is, map "line_total" to ${total.label}.`,
      });
    }
    return !hasSurcharge && (isPlain(found) || isLess);
  });
}

/** Whether an amount is nearer to the price of one unit than to that of the whole line. */
function isPerUnit(draft: Draft, amount: Column, { numbers, units = [] }: Base): boolean {
  const rows = draft.saleRows.filter(
    (row) => (units[row] ?? 0) > 1 && (numbers[row] ?? 0) > 0 && (amount.numbers[row] ?? 0) > 0,
  );
  const gap = (row: number, divisor: number): number =>
    Math.abs(Math.log(((amount.numbers[row] ?? 1) * divisor) / (numbers[row] ?? 1)));
  return shareOf(rows, (row) => gap(row, units[row] ?? 1) < Math.min(gap(row, 1), 0.3)) >= 0.8;
}

function takeAsTruth(draft: Draft, fit: Fit, { base, baseName }: Explained): void {
  const { total } = fit;
  draft.assign('line_total', total, 'name', `by its header; ${describeFit(fit, baseName)}`);
  // Without a quantity, or with tax in the price alone, a comparison with the price would show nothing.
  if (!draft.has('quantity') || total.says('withoutTax')) draft.release('unit_price');
  else if (fit.agreement < 0.2) {
    const stake = atStake(draft, (row) => (total.numbers[row] ?? base.numbers[row] ?? 0) - (base.numbers[row] ?? 0));
    draft.assume({
      code: 'total_assumed',
      message: `${total.label} is taken for the revenue, though it differs from ${baseName} by ${stake}. To go by the price, set "line_total" to null under "columns".`,
    });
  }
}
