import type { Notice } from '../../common/notice.js';
import { grouped } from '../../common/text.js';
import { totalFindings } from '../../ledger/accounts.js';
import type { LedgerFile } from '../../ledger/ledger.js';
import { describeDoubt } from '../../sources/conventions.js';
import { findingNotice } from '../silver/findings.js';
import { checksOfFile } from './checks.js';
import { agrees, describeCheck } from './describe-check.js';
import { outcomesOf, totalOf, WAITING_FOR_ORDER, worth } from './outcomes.js';

/** A note, a warning or an error, with the code by which a program recognises it. */
export interface Message extends Notice {
  /** A `note` reports a decision. A `warning` may need the user to act. An `error` means that something was not done. */
  readonly level: 'note' | 'warning' | 'error';
}

// The messages about one file. They leave out `file`, which the caller adds where it is needed.

/** @param action How the user can settle the convention, where running the command again does not. */
export function conventionError(file: LedgerFile, action?: string): Message {
  return { level: 'error', code: 'ambiguous_convention', message: describeDoubt(file, action) };
}

/** The warnings from reading the file into bronze. */
export function readingWarnings({ warnings }: LedgerFile): Message[] {
  return warnings.map(({ code, message }) => ({ level: 'warning', code, message }));
}

/** The assumptions that silver made about the file, and each of the file's totals that the lake disagrees with. */
export function silverMessages(file: LedgerFile): Message[] {
  const disagreements = checksOfFile(file)
    .filter((check) => !agrees(check))
    .map((check): Message => {
      const message = describeCheck(check).replace(/^./, (initial) => initial.toLowerCase());
      return { level: 'warning', code: 'totals_disagree', message: `${message}.` };
    });
  const findings = totalFindings([file])
    .map(findingNotice)
    .map(({ level, code, message }) => ({ level, code, message }));
  return [...findings, ...disagreements];
}

export function waitingRowsWarnings(file: LedgerFile): Message[] {
  const { rows, amounts } = totalOf(outcomesOf([file]), WAITING_FOR_ORDER);
  if (rows === 0) return [];
  const message =
    `the lake has no order for ${grouped(rows)} of its rows${worth(amounts)}. They have no date of their own, so they ` +
    'wait and count in no total. Load the export of their orders, and they will count.';
  return [{ level: 'warning', code: 'rows_wait_for_order', message }];
}
