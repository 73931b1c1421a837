import { MONEY_FIELDS } from '../../required-fields.js';
import type { Column } from '../column.js';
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
import { hasDiscounts } from './discounts.js';
import { type Base, bestFit, type Fit, holds, termOf } from './equations.js';
import { fitWithAnyTerms, reconsiderPrice, scalingOf } from './quantity-and-price.js';
import { applyFits } from './total-fields.js';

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
