import { STATUS_FIELDS } from '../required-fields.js';
import { type StatusColumn, type StatusSetting, statusMeaning } from '../values/statuses.js';
import { type Column, isConstantIn, shareOf } from './column.js';
import { isCreditAPayment } from './credit-payments.js';
import { type Candidate, type Draft, isPlain } from './draft.js';

/** A column with more distinct values than this holds no statuses. */
const MAX_STATUSES = 30;

/** Finds the columns that say whether a row is a sale. */
export function inferStatuses(draft: Draft, setting: StatusSetting): void {
  const knownShare = (column: Column, kind: StatusColumn): number =>
    column.distinct.length > MAX_STATUSES
      ? 0
      : shareOf(column.distinct, (word) => statusMeaning(word, kind, setting) !== undefined);
  const marksNonSales = (column: Column, kind: StatusColumn): boolean =>
    column.distinct.length <= MAX_STATUSES &&
    column.distinct.some((word) => (statusMeaning(word, kind, setting) ?? 'sale') !== 'sale');

  const isFlag = (kind: StatusColumn) => (candidate: Candidate) => {
    const { column } = candidate;
    if (column.isEmpty) return isPlain(candidate) && !column.says('amount', 'total');
    const isAmount = column.isNumeric && column.sizes.some((size) => size !== 1);
    return !isAmount && knownShare(column, kind) >= (isPlain(candidate) ? 0.5 : 1);
  };
  draft.assign('is_void', draft.best('is_void', isFlag('void')));
  draft.assign('is_returned', draft.best('is_returned', isFlag('returned')));

  const isType = (candidate: Candidate): boolean => {
    const { column } = candidate;
    if (isCreditAPayment(column)) return false;
    const needed = candidate.strength === 'plain' ? 0.2 : 0.5;
    if (marksNonSales(column, 'type')) return column.distinct.length <= 3 || knownShare(column, 'type') >= 0.3;
    // Refunds may come later in the file, unless the column plainly tells something else, such as how a sale was paid.
    const isPayment = column.distinct.some((word) => /cash|debit|card/i.test(word));
    return (
      !isPayment &&
      !column.isNumeric &&
      (knownShare(column, 'type') >= needed || (column.distinct.length <= 1 && !column.says('order')))
    );
  };
  draft.assign('line_type', draft.best('line_type', isType));

  // "Estado" and "Stato" can be a state as well as a status.
  const isStatus = (candidate: Candidate): boolean => {
    const { column } = candidate;
    const isSurelyNamed = isPlain(candidate) && !/^(estado|stato|etat|stan)$/.test(column.words.keys[0] ?? '');
    return isSurelyNamed ? !column.isDate && !column.isNumeric : knownShare(column, 'status') >= 0.5;
  };
  const unnamed = draft.free.filter(
    (column) =>
      column.isUnnamed && column.isText && marksNonSales(column, 'status') && knownShare(column, 'status') >= 0.6,
  );
  const [ofOrders, ofLines] = (['order_status', 'line_status'] as const).map((role) =>
    draft
      .candidates(role)
      .filter(isStatus)
      .map(({ column }) => column),
  );
  // There are two fields for any number of status columns, so those that set rows aside come first.
  const columns = [...new Set([...(ofOrders ?? []), ...(ofLines ?? []), ...unnamed])].sort(
    (a, b) => Number(marksNonSales(b, 'status')) - Number(marksNonSales(a, 'status')),
  );
  const orders = draft.longOrders();
  for (const column of columns) {
    const isOrderWide = orders.every((rows) => isConstantIn(column, rows));
    const isForOrder = isOrderWide && (ofOrders?.includes(column) || !draft.isOpen('line_status'));
    const field = isForOrder && draft.isOpen('order_status') ? 'order_status' : 'line_status';
    if (unnamed.includes(column)) draft.assign(field, column, 'values', 'its values are statuses');
    else draft.assign(field, column);
  }
}

/** The rows that no status, type or flag sets aside or turns into a refund. */
export function rowsOfSales(draft: Draft, setting: StatusSetting): number[] {
  const nonSales = Object.entries(STATUS_FIELDS).flatMap(([field, kind]) => {
    const column = draft.get(field);
    if (!column || column.distinct.length > MAX_STATUSES) return [];
    const isSale = (word: string): boolean =>
      ['sale', 'returned'].includes(statusMeaning(word, kind, setting) ?? 'sale');
    return { column, words: new Set(column.distinct.filter((word) => !isSale(word))) };
  });
  return draft.rows.filter((row) => !nonSales.some(({ column, words }) => words.has(column.cells[row] ?? '')));
}
