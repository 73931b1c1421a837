import { MONEY_FIELDS } from '../../required-fields.js';
import { type Column, median, shareOf } from '../column.js';
import { type Draft, isPlain } from '../draft.js';
import {
  atStake,
  baseOf,
  isNamedForOrder,
  isPlainAmount,
  numericCandidates,
  ordersThatRepeat,
  termsOf,
  unnamedNumbers,
} from './candidates.js';
import { assignDiscount, hasDiscounts } from './discounts.js';
import { type Base, bestFit, describeFit, type Fit, holds, termOf } from './equations.js';
import { fitWithAnyTerms, reconsiderPrice, scalingOf } from './quantity-and-price.js';

/** What the line's amounts leave for the later steps. */
export interface LineAmounts {
  /** The totals that belong to the whole order. */
  readonly orderTotals: readonly Column[];
  /** Whether the discount is settled: proved, or shown to be no part of the revenue. */
  readonly isDiscountSettled: boolean;
}

/** Decides what each column that is named as a total is: before or after discount, with or without tax, or the order's. */
export function inferLineTotals(draft: Draft): LineAmounts {
  const price = draft.get('unit_price');
  if (price && !price.isEmpty) {
    const amounts = explainFromPrice(draft, price);
    if (amounts) return amounts;
  }
  const hasGivenTotal = MONEY_FIELDS.some((field) => field !== 'unit_price' && draft.isGiven(field));
  if (hasGivenTotal) return { orderTotals: [], isDiscountSettled: false };
  return explainWithoutPrice(draft, draft.has('unit_price') ? undefined : price);
}

/** Undefined where the price turns out to be the line's amount. */
function explainFromPrice(draft: Draft, price: Column): LineAmounts | undefined {
  const quantity = draft.get('quantity');
  const base = baseOf(draft, price, quantity);
  const terms = termsOf(draft);
  const orders = draft.longOrders();
  const given = ['line_total', 'line_gross', 'line_total_with_tax'].flatMap((field) => draft.get(field) ?? []);
  const named = [...given, ...numericCandidates(draft, 'total')].map((total) => bestFit(base, termOf(total), terms));
  const isOrders = (fit: Fit): boolean => {
    if (given.includes(fit.total) || fit.total.says('line')) return false;
    if (ordersThatRepeat(fit.total, orders) > 0)
      return fit.agreement < 1 && (isNamedForOrder(fit.total) || differsFromLines(fit.total, base, orders));
    // Longer orders may come later in the file, and would then count their total once for each line.
    return isNamedForOrder(fit.total) && orders.length === 0 && draft.has('order_id');
  };
  const ofOrders = named.filter(isOrders);
  const ofLines = named.filter((fit) => !isOrders(fit));

  // Other prices, and columns with no known name, count only where an equation makes them totals.
  const hasSeveralUnits = !quantity || quantity.sizes.some((size) => size !== 1);
  const otherPrices = hasSeveralUnits ? numericCandidates(draft, 'price').filter((column) => !column.says('unit')) : [];
  const unnamed = ofLines.some(holds) ? [] : unnamedNumbers(draft);
  const proven = [
    ...otherPrices.map((column) => bestFit(base, termOf(column), terms)).filter((fit) => quantity || fit.discount),
    ...unnamed.flatMap(
      (column) =>
        fitWithAnyTerms(
          base,
          column,
          terms,
          unnamed.filter((other) => other !== column),
        ) ?? [],
    ),
  ].filter((fit) => holds(fit) && fit.compared >= 2 && (fit.agreement > 0.99 || fit.discount));

  const fits = [...ofLines.filter(holds), ...proven];
  if (fits.length === 0 && !ofOrders.some(holds) && reconsiderPrice(draft)) return undefined;
  const baseName = quantity ? `${quantity.label} x ${price.label}` : price.label;
  const misfits = ofLines.filter((fit) => !holds(fit));
  const isDiscountSettled = applyFits(draft, { base, baseName, fits, misfits });
  return { orderTotals: ofOrders.map(({ total }) => total), isDiscountSettled };
}

/** Whether an order repeats an amount on lines of different value, which a line's own total would not do. */
function differsFromLines(total: Column, base: Base, orders: readonly (readonly number[])[]): boolean {
  const telling = orders.filter((rows) => rows.some((row) => total.numbers[row]));
  const sumOf = (rows: readonly number[]): number => rows.reduce((sum, row) => sum + (base.numbers[row] ?? 0), 0);
  const isSum = (rows: readonly number[]): boolean =>
    rows.some((row) => Math.abs((total.numbers[row] ?? 0) - sumOf(rows)) < 0.02);
  return telling.some((rows) => isSum(rows) || new Set(rows.map((row) => base.numbers[row])).size > 1);
}

function explainWithoutPrice(draft: Draft, formerPrice: Column | undefined): LineAmounts {
  const weak = draft
    .candidates('total')
    .filter((found) => !isPlain(found))
    .map(({ column }) => column);
  const preference = (column: Column): number =>
    Number(column.says('net', 'withoutTax', 'discounted') && column.words.concepts.size > 1) -
    Number(column.says('withTax', 'payment')) -
    Number(weak.includes(column));
  const columns = [
    ...new Set([
      ...(formerPrice ? [formerPrice, ...numericCandidates(draft, 'price')] : []),
      ...numericCandidates(draft, 'total'),
    ]),
  ];
  const orderTotals = columns.filter((column) => isOrderTotal(draft, column));
  const totals = columns
    .filter((column) => !orderTotals.includes(column))
    .sort((a, b) => preference(b) - preference(a));
  const terms = termsOf(draft);

  // The amount from which most others follow is the line's amount before discount and tax.
  const readings = totals.map((column) => {
    const base = baseOf(draft, column);
    const all = totals.filter((other) => other !== column).map((other) => bestFit(base, termOf(other), terms));
    const fits = all.filter(holds);
    const score = fits.reduce((sum, fit) => sum + (fit.tax?.isInside ? 1 : 2), 0);
    return { column, base, fits, score };
  });
  const [reading] = readings.sort((a, b) => b.score - a.score);
  if (!reading) {
    if (orderTotals.length === 0)
      draft.assign(
        'line_total',
        draft.best('total', (found) => found.strength === 'exact' || isPlainAmount(found)),
      );
    return { orderTotals, isDiscountSettled: false };
  }
  const { column, base, fits } = reading;
  if (fits.length === 0 && draft.isOpen('unit_price') && scalingOf(draft, column) === 'perUnit') {
    takeAsUnitPrice(draft, column);
    return { orderTotals, isDiscountSettled: false };
  }
  const isDiscountSettled = applyFits(draft, {
    base,
    baseName: column.label,
    fits: fits.filter((fit) => fit.discount || fit.tax || fit.shipping),
    misfits: [],
  });
  const isBeforeDiscount =
    fits.some((fit) => fit.discount) ||
    ((column.says('gross') || column === formerPrice) && !column.says('net', 'discounted') && hasDiscounts(draft));
  if (!fits.some((fit) => fit.tax?.isInside && fit.tax.form !== 'amount'))
    draft.assign(isBeforeDiscount ? 'line_gross' : 'line_total', column);
  return { orderTotals, isDiscountSettled };
}

/** With no price to compare it with, an amount is the order's if lines of different products or quantities repeat it. */
function isOrderTotal(draft: Draft, column: Column): boolean {
  if (column.says('line', 'product')) return false;
  const orders = draft.longOrders();
  if (ordersThatRepeat(column, orders) === 0) return false;
  if (isNamedForOrder(column)) return true;
  const product = draft.get('sku') ?? draft.get('description');
  const lineOf = (row: number): string => `${product?.cells[row]}\n${draft.get('quantity')?.cells[row]}`;
  const mixed = orders.filter((rows) => new Set(rows.map(lineOf)).size > 1);
  // In a shop with one price for everything, equal amounts prove nothing. The same line has to cost differently elsewhere.
  const amountOfLine = new Map(draft.rows.map((row) => [lineOf(row), column.cells[row]]));
  const varies = draft.rows.some((row) => amountOfLine.get(lineOf(row)) !== column.cells[row]);
  return mixed.length >= 5 ? column.distinct.length > 2 : mixed.length > 0 && varies;
}

function takeAsUnitPrice(draft: Draft, column: Column): void {
  const units = draft.get('quantity')?.numbers ?? [];
  draft.assign('unit_price', column, 'values', 'it stays the same for a product across quantities');
  draft.areAmountsProven = true;
  const stake = atStake(draft, (row) => (column.numbers[row] ?? 0) * ((units[row] ?? 1) - 1));
  draft.assume({
    code: 'total_is_unit_price',
    message: `${column.label} stays the same for a product across quantities, so it is read as the price of one unit. That adds ${stake}.`,
  });
}

interface Explained {
  readonly base: Base;
  readonly baseName: string;
  /** The totals for which an equation holds, and those for which none does. */
  readonly fits: readonly Fit[];
  readonly misfits: readonly Fit[];
}

/** Maps each total by the terms of its equation. Returns whether that settles the discount. */
function applyFits(draft: Draft, explained: Explained): boolean {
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
