import { isClock } from './cell-values.js';
import { type Column, groupRows, isConstantIn, shareOf } from './column.js';
import { type Candidate, type Draft, isPlain } from './draft.js';

/** Finds the product's code, name and category by their headers. */
export function inferProducts(draft: Draft): void {
  const isCode = (candidate: Candidate): boolean => {
    const { column } = candidate;
    return isPlain(candidate) || (!column.isEmpty && !column.isDate && (!column.isNumeric || column.isWhole));
  };
  const isName = (candidate: Candidate): boolean => {
    if (isPlain(candidate)) return candidate.strength === 'exact' || candidate.column.isText;
    return !draft.has('sku') && candidate.column.isText && !candidate.column.saysOnly('name') && !isCategory(candidate);
  };
  const isCategory = ({ column }: Candidate): boolean => column.says('line') && column.says('product');
  draft.assign('sku', draft.best('sku', isCode));
  // "Product" may hold a code where "Product Name" or "Model" holds the name.
  const name = draft.best('description', (candidate) => isName(candidate) && candidate.column.isText);
  draft.assign('description', name ?? draft.best('description', isName));
  swapCodeForName(draft);

  const description = draft.get('description');
  if (description && isLineId(draft.get('sku'), description)) {
    draft.release('sku');
    draft.assign(
      'sku',
      draft.best('sku', (candidate) => isCode(candidate) && !isLineId(candidate.column, description)),
    );
  }

  // A name beats a code as the category.
  const categories = draft.candidates('category').filter((candidate) => isPlain(candidate) || candidate.column.isText);
  const named = categories.find(({ column }) => column.isText && !column.says('id', 'code'));
  draft.assign('category', (named ?? categories.find(({ column }) => !column.isNumeric || column.isWhole))?.column);
}

/** Some exports have the product's code under "Description", and its name under "Product". */
function swapCodeForName(draft: Draft): void {
  const code = draft.get('description');
  if (!code || code.isEmpty || draft.isGiven('description') || !draft.isOpen('sku')) return;
  const codeShare = (column: Column): number => column.share((cell) => /\d/.test(cell) && !cell.includes(' '));
  const name = draft.best(
    'description',
    (found) => isPlain(found) && found.column.isText && codeShare(found.column) < 0.2,
  );
  if (!name || codeShare(code) < 0.7) return;
  draft.release('description');
  draft.assign('description', name);
  draft.assign('sku', code, 'values', `it holds codes, and ${name.label} holds names`);
}

/** An "Item ID" that differs on every row, while the names repeat, identifies the line and not the product. */
function isLineId(id: Column | undefined, name: Column): boolean {
  if (!id || id.isEmpty || id.says('sku', 'code') || id.distinct.length < id.filled.length) return false;
  const repeats = name.filled.length - name.distinct.length;
  return id.says('line') ? repeats > 0 : repeats >= Math.max(5, name.filled.length / 2);
}

/** The share of the sales that have a value in one of these columns. */
function filledShare(draft: Draft, ...columns: (Column | undefined)[]): number {
  return 1 - shareOf(draft.saleRows, (row) => !columns.some((column) => column?.cells[row]));
}

function variesInOrders(draft: Draft, column: Column): boolean {
  return shareOf(draft.longOrders(), (rows) => !isConstantIn(column, rows)) >= 0.5;
}

/**
 * A row with no product is quarantined. So a column such as "Variant", which only some products have, gives way to one
 * that names every row. A bare "Name" may be the buyer's, unless it differs between the rows of an order.
 */
export function preferFullName(draft: Draft): void {
  const [sku, partial] = [draft.get('sku'), draft.get('description')];
  if (!partial || draft.isGiven('description')) return;
  const isBlank = (row: number): boolean => !sku?.cells[row] && !partial.cells[row];
  // A blank in nearly every order marks a row with the order's totals, which must not count beside its lines.
  if (shareOf(draft.longOrders(), (rows) => rows.some(isBlank)) >= 0.8) return;
  const filled = filledShare(draft, sku, partial);
  const full = draft.best('description', (candidate) => {
    const { column } = candidate;
    const isProduct = isPlain(candidate) || (column.saysOnly('name') && variesInOrders(draft, column));
    return isProduct && column.isText && filledShare(draft, column) >= Math.max(0.99, filled + 0.01);
  });
  if (!full) return;
  draft.release('description');
  const reason = `it names the rows on which ${partial.label} is blank`;
  draft.assign('description', full, 'values', reason);
  draft.assume({ code: 'column_assumed', message: `${full.label} is taken for the product, since ${reason}.` });
}

/** Where no header names the product, looks for it by its values, and then falls back on the category. */
export function inferUnnamedProduct(draft: Draft): void {
  if (draft.has('description') || !draft.isOpen('description')) return;
  const texts = draft.free.filter(
    (column) => column.saysOnly('name', 'id', 'code', 'type', 'line') && column.isText && column.share(isClock) === 0,
  );
  const sku = draft.get('sku');
  if (sku && !sku.isEmpty && filledShare(draft, sku) >= 0.5) {
    const name = texts.find((column) => column.says('name') && isOneToOne(draft, column, sku));
    draft.assign('description', name, 'values', `it has one value for each ${sku.label}`);
    return;
  }
  const orders = draft.longOrders();
  // A guess must not cost the sales on which its column is blank.
  const [found] = texts
    .filter((column) => filledShare(draft, column) >= 0.95)
    .map((column) => ({ column, pricing: pricingShare(draft, column) }))
    .filter(({ column, pricing }) => pricing >= 0.8 || (variesInOrders(draft, column) && !isRowId(column)))
    .sort(
      (a, b) =>
        Math.round(5 * b.pricing) - Math.round(5 * a.pricing) || b.column.distinct.length - a.column.distinct.length,
    );
  const category = draft.get('category');
  if (found && found.column.distinct.length >= (category?.distinct.length ?? 0)) {
    const twin = texts.find((column) => column !== found.column && isOneToOne(draft, column, found.column));
    const [name, code] =
      twin && digitShare(twin) < digitShare(found.column) ? [twin, found.column] : [found.column, twin];
    const reason =
      found.pricing >= 0.8 ? 'each of its values has one price' : 'it differs between the rows of an order';
    draft.assign('description', name, 'values', reason);
    if (code && digitShare(code) > 0.9) draft.assign('sku', code, 'values', `it has one value for each ${name.label}`);
    draft.assume({ code: 'column_assumed', message: `${name.label} is taken for the product, since ${reason}.` });
    return;
  }
  // In a file with a row for each order, a category is not what was sold.
  const hasLines =
    orders.length > 0 ||
    !draft.has('order_id') ||
    !draft.has('ordered_at') ||
    draft.has('quantity', 'unit_price') ||
    draft.candidates('quantity').length + draft.candidates('price').length > 0;
  if (!hasLines || !category) return;
  const finer = draft.best(
    'category',
    ({ column }) => column.isText && column.distinct.length > category.distinct.length,
  );
  draft.assign('description', finer ?? category, 'name', 'no column names the product, so its category stands for it');
}

/**
 * A list of orders may name a product on only a few of them, and any file may leave the column empty. The rows without a
 * product would be quarantined.
 */
export function dropSparseProduct(draft: Draft): void {
  const fields = ['sku', 'description'].filter((field) => draft.has(field));
  const columns = fields.flatMap((field) => draft.get(field) ?? []);
  if (columns.length === 0 || fields.some((field) => draft.isGiven(field))) return;
  const isListOfOrders = draft.has('order_id') && draft.hasFewLongOrders();
  const isSparse = isListOfOrders ? filledShare(draft, ...columns) < 0.5 : columns.every(({ isEmpty }) => isEmpty);
  if (!isSparse || draft.rows.length < 20) return;
  for (const field of fields) draft.release(field);
  draft.assume({
    code: 'column_assumed',
    message: `most of its orders have nothing under ${columns.map(({ label }) => label).join(' or ')}, so they are loaded without products.`,
  });
}

const digitShare = (column: Column): number => column.share((cell) => /\d/.test(cell));

const isRowId = ({ distinct, filled }: Column): boolean => filled.length >= 20 && distinct.length > 0.9 * filled.length;

function groupsBy(draft: Draft, column: Column): number[][] {
  return groupRows(draft.rows, (row) => column.cells[row] ?? '');
}

function isOneToOne(draft: Draft, a: Column, b: Column): boolean {
  const determines = (from: Column, to: Column): boolean =>
    shareOf(groupsBy(draft, from), (rows) => isConstantIn(to, rows)) >= 0.9;
  return !isRowId(a) && determines(a, b) && determines(b, a);
}

/** How often a value comes again at the same price, under the amount column for which that is commonest. */
function pricingShare(draft: Draft, column: Column): number {
  const named = [...draft.candidates('price'), ...draft.candidates('total')].map((candidate) => candidate.column);
  const given = ['unit_price', 'line_total'].flatMap((field) => draft.get(field) ?? []);
  const unnamed = draft.free.filter((other) => other.isUnnamed);
  const amounts = (given.length + named.length > 0 ? [...given, ...named] : unnamed).filter(
    (amount) => amount.isNumeric && amount.distinct.length > 1,
  );
  const quantity = draft.get('quantity') ?? draft.best('quantity', (candidate) => candidate.column.isNumeric);
  // Rows of one order share much besides their product, so only rows that are not neighbours are compared.
  const pairs = groupsBy(draft, column)
    .flatMap((rows) => rows.slice(1).map((row, at) => ({ row, earlier: rows[at] ?? row })))
    .filter(({ row, earlier }) => row - earlier > 1);
  const shares = amounts.slice(0, 12).flatMap(({ numbers }) =>
    [undefined, quantity].map((divisor) => {
      const price = (row: number): number => (numbers[row] ?? 0) / (divisor?.numbers[row] || 1);
      return shareOf(pairs, ({ row, earlier }) => price(row) !== 0 && Math.abs(price(row) - price(earlier)) < 0.005);
    }),
  );
  return Math.max(0, ...shares);
}
