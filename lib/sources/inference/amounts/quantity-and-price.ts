import { type Column, groupRows, median, shareOf } from '../column.js';
import { type Draft, isPlain } from '../draft.js';
import {
  atStake,
  baseOf,
  isPlainAmount,
  nearlyNamed,
  numericCandidates,
  ordersThatRepeat,
  termsOf,
  unnamedNumbers,
} from './candidates.js';
import { type Base, bestFit, describeFit, type Fit, holds, type Terms, termOf } from './equations.js';

/** Finds the quantity and the unit price: by their headers, and where those do not tell, by quantity x price = total. */
export function inferQuantityAndPrice(draft: Draft): void {
  inferNamedQuantity(draft);
  inferNamedPrice(draft);
  if (draft.isOpen('quantity') || draft.isOpen('unit_price')) inferFromProduct(draft);
  if (draft.isOpen('quantity')) guessQuantity(draft);
  // A plainly named column that cannot be read has to refuse the file, and not leave it without quantities or money.
  const hasTotal = draft.has('line_total') || numericCandidates(draft, 'total').length > 0;
  draft.assign(
    'quantity',
    draft.best('quantity', (found) => found.strength === 'exact' && !(hasTotal && found.column.isEmpty)),
  );
  draft.assign(
    'unit_price',
    draft.best('price', (found) => (hasTotal ? isPlainAmount(found) : isPlain(found))),
  );
}

function totalsOf(draft: Draft): Column[] {
  const given = ['line_total', 'line_gross', 'line_total_with_tax'].flatMap((field) => draft.get(field) ?? []);
  return [...given, ...numericCandidates(draft, 'total')];
}

/** How well quantity times price explains any of the totals. An equation that also explains the discount is better. */
function explanation(draft: Draft, quantity: Column | undefined, price: Column, totals: readonly Column[]): number {
  const base = baseOf(draft, price, quantity);
  const terms = termsOf(draft);
  const fits = totals.filter((total) => total !== price).map((total) => bestFit(base, termOf(total), terms));
  return Math.max(0, ...fits.filter(holds).map((fit) => Math.round(fit.agreement * 50) + (fit.discount ? 0.5 : 0)));
}

/** The first of the columns with the highest score. */
function argMax(columns: readonly Column[], score: (column: Column) => number): Column | undefined {
  if (columns.length <= 1) return columns[0];
  const scores = columns.map(score);
  return columns[scores.indexOf(Math.max(...scores))];
}

function inferNamedQuantity(draft: Draft): void {
  const columns = draft
    .candidates('quantity')
    .filter((found) => found.column.isNumeric && (isPlain(found) || found.column.isWhole))
    .map(({ column }) => column);
  const price = draft.get('unit_price') ?? numericCandidates(draft, 'price')[0];
  const totals = totalsOf(draft);
  draft.assign(
    'quantity',
    argMax(columns, (column) => (price ? explanation(draft, column, price, totals) : 0)),
  );
}

function inferNamedPrice(draft: Draft): void {
  const quantity = draft.get('quantity');
  const preference = (column: Column): number =>
    Number(column.says('withoutTax', 'discounted')) - Number(column.says('withTax'));
  const prices = numericCandidates(draft, 'price').sort((a, b) => preference(b) - preference(a));
  const hasSeveralUnits = quantity?.sizes.some((size) => size !== 1) ?? false;
  // "Net Price" beside "Unit Price" may be the line's total.
  const totals = [...totalsOf(draft), ...(hasSeveralUnits ? prices.filter((price) => !price.says('unit')) : [])];
  const price = argMax(prices, (column) => explanation(draft, quantity, column, totals));
  if (!price) return;
  // A list price or a rate is only the price that was paid if nothing else says what was.
  const isWeak = draft.candidates('price').some((found) => found.column === price && !isPlain(found));
  const others = totalsOf(draft).filter(
    (total) => total !== price && ordersThatRepeat(total, draft.longOrders()) === 0,
  );
  if (isWeak && others.length > 0 && explanation(draft, quantity, price, others) === 0) return;
  draft.assign('unit_price', price);
}

/** Searches the columns that no header explains for the missing factor of a total. */
function inferFromProduct(draft: Draft): void {
  const unnamed = unnamedNumbers(draft);
  const namedTotals = totalsOf(draft);
  const spare = [...unnamed, ...numericCandidates(draft, 'total'), ...numericCandidates(draft, 'cost')];
  const factors = (field: string, columns: readonly Column[]): readonly Column[] => {
    const known = draft.get(field);
    if (known) return [known];
    return draft.isOpen(field) ? columns : [];
  };
  const counts = spare.filter(isCount).sort((a, b) => median(a.sizes) - median(b.sizes));
  const named = termsOf(draft);
  let best: { quantity: Column; price: Column; fit: Fit } | undefined;
  for (const quantity of factors('quantity', counts.slice(0, 4))) {
    if (quantity.sizes.every((size) => size === 1)) continue;
    for (const price of factors('unit_price', spare).filter((column) => column !== quantity)) {
      if (price.sizes.every((size) => size === 1)) continue;
      const base = baseOf(draft, price, quantity);
      for (const total of [...namedTotals, ...unnamed].filter((column) => column !== quantity && column !== price)) {
        const rest = unnamed.filter((column) => ![quantity, price, total].includes(column));
        const fit = fitWithAnyTerms(base, total, named, rest);
        // Quantity times cost may equal a total too, and the larger product is the revenue.
        const isBetter =
          !best || (!namedTotals.includes(best.fit.total) && median(price.sizes) > median(best.price.sizes));
        if (fit && holds(fit) && fit.compared >= 2 && isBetter && price !== best?.quantity)
          best = { quantity, price, fit };
      }
    }
  }
  if (!best) return;
  const { quantity, price, fit } = best;
  const isNamed = draft.has('unit_price') || namedTotals.includes(fit.total);
  const reason = describeFit(fit, `${quantity.label} x ${price.label}`);
  draft.assign('quantity', quantity, 'values', reason);
  draft.assign('unit_price', price, isNamed ? 'values' : 'guess', reason);
  draft.areAmountsProven = true;
}

/** The best fit with the named terms, or else with unnamed columns as the discount and the tax. */
export function fitWithAnyTerms(base: Base, total: Column, named: Terms, unnamed: readonly Column[]): Fit | undefined {
  const ratios = base.rows.flatMap((row) =>
    base.numbers[row] ? (total.numbers[row] ?? 0) / (base.numbers[row] ?? 1) : [],
  );
  // No discount or tax explains a total that is far from its base, and this spares the search for one.
  if (shareOf(ratios, (ratio) => ratio >= 0.2 && ratio <= 2) < 0.7) return undefined;
  const withNamed = bestFit(base, termOf(total), named);
  if (withNamed.agreement === 1 || unnamed.length === 0) return withNamed;
  const others = unnamed.map(termOf);
  const terms = { discounts: [...(named.discounts ?? []), ...others], taxes: [...(named.taxes ?? []), ...others] };
  const withUnnamed = bestFit(base, termOf(total), terms);
  const isBetter = withUnnamed.agreement > withNamed.agreement && !withUnnamed.tax?.isInside;
  return isBetter ? withUnnamed : withNamed;
}

function isCount(column: Column): boolean {
  const { sizes, filled, cells } = column;
  const isBare = column.share((cell) => /^-?\d+([.,]0+)?$/.test(cell)) >= 0.95;
  return isBare && filled.length >= 0.9 * cells.length && sizes.length >= 0.9 * filled.length;
}

/** Beside a unit price and no total, a column of small whole numbers would change the revenue if it were the quantity. */
function guessQuantity(draft: Draft): void {
  const price = draft.get('unit_price');
  if (!price) return;
  const totals = numericCandidates(draft, 'total');
  const isSmallCount = (column: Column): boolean =>
    isCount(column) && median(column.sizes) <= 20 && column.sizes.some((size) => size > 1);
  // "Amount" and "Sales" can be numbers of units.
  const misnamed = totals.filter(
    (total) => isCount(total) && !holds(bestFit(baseOf(draft, price), termOf(total), termsOf(draft))),
  );
  const asUnits = misnamed.find(
    (total) => total.saysOnly('amount', 'sale') && (!price.isWhole || median(total.sizes) < median(price.sizes) / 2),
  );
  const column =
    asUnits ??
    (totals.length === 0
      ? [...nearlyNamed(draft, 'quantity'), ...unnamedNumbers(draft)].find(isSmallCount)
      : undefined);
  draft.assign('quantity', column, 'guess', 'it holds small whole numbers, beside a price');
}

/** The least number of comparisons that outweighs a header. */
const MIN_COMPARISONS = 3;

/**
 * Whether an amount stays the same for a product across quantities, as a unit price does, or grows with them, as a line's
 * total does. Undefined where the sample does not show it.
 */
export function scalingOf(draft: Draft, amount: Column): 'perUnit' | 'perLine' | undefined {
  const quantity = draft.get('quantity');
  const product = [draft.get('sku'), draft.get('description')].find((column) => column && !column.isEmpty);
  if (!quantity || !product) return undefined;
  const sold = draft.saleRows.filter((row) => (quantity.numbers[row] ?? 0) > 0 && (amount.numbers[row] ?? 0) > 0);
  const verdicts = groupRows(sold, (row) => product.cells[row] ?? '').flatMap((rows) => {
    const lines = rows.map((row) => ({ units: quantity.numbers[row] ?? 1, value: amount.numbers[row] ?? 0 }));
    // Each line is compared with the product's previous line of another quantity.
    return lines.flatMap((line, at) => {
      const other = lines[at - 1];
      if (!other || other.units === line.units) return [];
      const growth = Math.log(line.value / other.value) / Math.log(line.units / other.units);
      return { isFlat: Math.abs(growth) < 0.25, isProportional: Math.abs(growth - 1) < 0.25 };
    });
  });
  if (verdicts.length < MIN_COMPARISONS) return undefined;
  const flat = shareOf(verdicts, ({ isFlat }) => isFlat);
  const proportional = shareOf(verdicts, ({ isProportional }) => isProportional);
  const needed = verdicts.length >= 20 ? 0.6 : 0.9;
  if (flat >= needed && proportional <= flat / 4) return 'perUnit';
  return proportional >= needed && flat <= proportional / 4 ? 'perLine' : undefined;
}

/** With no total to check it against, a "price" that grows with the quantity is the line's amount. */
export function reconsiderPrice(draft: Draft): Column | undefined {
  const price = draft.get('unit_price');
  const units = draft.get('quantity')?.numbers;
  if (!price || !units || draft.isGiven('unit_price') || scalingOf(draft, price) !== 'perLine') return undefined;
  draft.release('unit_price');
  draft.areAmountsProven = true;
  const stake = atStake(draft, (row) => (price.numbers[row] ?? 0) * ((units[row] ?? 1) - 1));
  draft.assume({
    code: 'price_is_line_total',
    message: `${price.label} grows with the quantity of a product, so it is read as the line's amount and is not multiplied. As a unit price it would add ${stake}.`,
  });
  return price;
}
