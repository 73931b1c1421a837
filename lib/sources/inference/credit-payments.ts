import { atStake } from './amounts/candidates.js';
import { netAmounts } from './amounts/revenue.js';
import { type Column, shareOf } from './column.js';
import type { Draft } from './draft.js';

/** With fewer rows than this, the share of "Credit" shows nothing. */
const ENOUGH_ROWS = 20;

/** Credit notes are hardly ever this large a share of a shop's rows. */
const MIN_CREDIT_SHARE = 0.2;

const isCredit = (cell: string): boolean => cell.toLowerCase() === 'credit';

/** Whether "Credit" in a type column is a way to pay and no credit note: it is common, and the other words are ways to pay. */
export function isCreditAPayment({ distinct, filled }: Column): boolean {
  const isWayToPay = (word: string): boolean => isCredit(word) || /cash|debit|card/i.test(word);
  return (
    filled.length >= ENOUGH_ROWS &&
    distinct.some((word) => /^cash$/i.test(word)) &&
    distinct.every(isWayToPay) &&
    shareOf(filled, isCredit) >= MIN_CREDIT_SHARE
  );
}

/** Says what that reading keeps as sales. It runs once the amounts are known. */
export function noteCreditPayments(draft: Draft): void {
  const column = draft.best('line_type', (found) => isCreditAPayment(found.column));
  if (!column || !draft.isOpen('line_type')) return;
  const net = netAmounts(draft);
  const stake = atStake(draft, (row) => (isCredit(column.cells[row] ?? '') ? (net[row] ?? 0) : 0));
  draft.assume({
    code: 'column_assumed',
    message: `"Credit" in ${column.label} is taken for a way to pay, like "Cash", so its rows are sales: ${stake}. If they are returns, write "Refund".`,
  });
}
