import { statusMeaning } from '../values/statuses.js';
import { dayOf, hasClock } from './cell-values.js';
import { type Column, groupRows, isConstantIn, shareOf } from './column.js';
import { type Candidate, type Draft, isPlain } from './draft.js';

/** With fewer rows than this, the number of distinct values in a column shows nothing. */
const ENOUGH_ROWS = 20;

/** Finds the order number, and the line's number within its order. */
export function inferOrderNumber(draft: Draft): void {
  const fits = (candidate: Candidate): boolean => {
    const { column, strength } = candidate;
    if ((column.isEmpty && draft.rows.length > 0) || whyNoOrderNumber(draft, column)) return false;
    if (strength === 'exact') return true;
    if (column.isDate || (column.isNumeric && !column.isWhole)) return false;
    return isPlain(candidate) || (isCode(column) && !isRowCounter(column) && determinesDate(draft, column));
  };
  draft.assign(
    'order_id',
    draft.best('order_id', (candidate) => fits(candidate) && !isLineId(draft, candidate)),
  );
  if (draft.isOpen('order_id') || mayNumberLines(draft)) inferFromRepetition(draft);
  if (!draft.has('order_id')) return;

  // Silver upserts by line number, so a wrong one would merge rows.
  const isDistinctInOrders = (column: Column): boolean =>
    draft.orders().every((rows) => new Set(rows.map((row) => column.cells[row])).size === rows.length);
  const line = draft.best('line_number', ({ column, strength }) => {
    if (strength === 'exact') return true;
    return isCode(column) && (strength === 'plain' || column.isNumeric) && isDistinctInOrders(column);
  });
  draft.assign('line_number', line);
}

/** Why a column cannot be the order number. Undefined where it can. */
export function whyNoOrderNumber(draft: Draft, column: Column): string | undefined {
  const { distinct, filled } = column;
  if (column.isEmpty) return undefined;
  const areWords = column.share((cell) => /\d/.test(cell)) === 0;
  const isStatus = (cell: string): boolean =>
    (statusMeaning(cell, 'status') ?? statusMeaning(cell, 'type')) !== undefined;
  if (areWords && distinct.length <= ENOUGH_ROWS && shareOf(distinct, isStatus) > 0.5) return 'its values are statuses';
  const hasFewValues = filled.length >= ENOUGH_ROWS && distinct.length * 10 <= filled.length;
  if (hasFewValues && areWords && !determinesDate(draft, column)) {
    return `it has only ${distinct.length} different values in ${filled.length} rows, and each comes on several days`;
  }
  return undefined;
}

/** Whether the rows that share a value nearly always share their day too. */
export function determinesDate(draft: Draft, column: Column): boolean {
  const date = draft.get('ordered_at');
  if (!date) return true;
  const groups = groupRows(draft.rows, (row) => column.cells[row] ?? '').filter((rows) => rows.length > 1);
  const isOneDay = (rows: readonly number[]): boolean =>
    new Set(rows.map((row) => dayOf(date.cells[row] ?? '')).filter((day) => day !== '')).size <= 1;
  return groups.length === 0 || shareOf(groups, isOneDay) >= 0.95;
}

const isCode = (column: Column): boolean => column.share((cell) => /\d/.test(cell) && cell.length <= 64) >= 0.9;

/** 1, 2, 3 and so on starts again in the next export, so it identifies nothing. */
function isRowCounter({ numbers }: Column): boolean {
  const [first] = numbers;
  return first !== undefined && first <= 1 && numbers.every((number, row) => number === first + row);
}

/** A weakly named id that differs on the rows of one customer at one moment belongs to the line, not to the order. */
function isLineId(draft: Draft, candidate: Candidate): boolean {
  const date = draft.get('ordered_at');
  if (isPlain(candidate) || !date || (date.share(hasClock) === 0 && !draft.has('ordered_time'))) return false;
  const orders = draft.orders();
  const split = orders.filter((rows) => !isConstantIn(candidate.column, rows));
  return split.length > 0.1 * orders.length;
}

/** A "Sale ID" or "Transaction ID" that differs on every row may number the lines, while another column numbers the orders. */
function mayNumberLines(draft: Draft): boolean {
  const id = draft.get('order_id');
  if (!id || draft.isGiven('order_id') || id.says('order', 'invoice')) return false;
  return id.distinct.length === id.filled.length;
}

/** Whether a header speaks of an order's number, though its other words may have ruled it out, as in "OnLine Order No". */
function mentionsOrderNumber(column: Column): boolean {
  const isOfOther = column.says('customer', 'product', 'sku', 'store', 'shipping', 'type', 'status', 'unrelated');
  return column.says('order', 'invoice') && column.says('id', 'code') && !isOfOther;
}

/** An order number under an unknown header repeats on neighbouring rows, which share their date. */
function inferFromRepetition(draft: Draft): void {
  const date = draft.get('ordered_at');
  if (!date) return;
  const isOrderLike = (column: Column): boolean => {
    const { cells, distinct, filled } = column;
    const runs = cells.filter((cell, row) => cell !== cells[row - 1]).length;
    // A day's number repeats in the same way, but has no more values than there are days.
    const days = new Set(date.distinct.map(dayOf)).size;
    const isFinerThanDays = distinct.length > days || filled.length <= 4 * days;
    return (
      filled.length >= 0.95 * cells.length &&
      distinct.length < filled.length &&
      distinct.length > 1 &&
      runs <= 1.1 * distinct.length &&
      isFinerThanDays &&
      isCode(column) &&
      !column.isDate &&
      (!column.isNumeric || isSerialNumber(column)) &&
      determinesDate(draft, column)
    );
  };
  const mayBeMeant = (column: Column): boolean =>
    mentionsOrderNumber(column) || (!draft.has('order_id') && column.saysOnly('id', 'code'));
  const [column] = draft.free
    .filter((other) => mayBeMeant(other) && isOrderLike(other))
    .sort((a, b) => b.distinct.length - a.distinct.length);
  if (!column) return;
  draft.release('order_id');
  draft.assign('order_id', column, 'values', 'its values repeat on neighbouring rows, which share their date');
  draft.assume({
    code: 'column_assumed',
    message: `${column.label} is taken for the order number, going by how its values repeat.`,
  });
}

/** Whole numbers that rise or fall through the file, or all have one length. An order's total does neither. */
function isSerialNumber(column: Column): boolean {
  if (!column.isWhole) return false;
  const numbers = [...new Set(column.sizes)];
  const rising = shareOf([...numbers.keys()].slice(1), (at) => (numbers[at] ?? 0) > (numbers[at - 1] ?? 0));
  const length = column.filled[0]?.length ?? 0;
  return rising >= 0.9 || rising <= 0.1 || (length >= 5 && column.share((cell) => cell.length === length) === 1);
}
