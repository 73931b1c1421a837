// The parts of the summary and of `status` that account for money: what was set aside, what was reconciled with the
// files' own totals, and what a run took from earlier files.

import { counted, grouped, money, printable } from '../../common/text.js';
import type { EarlierFiles, RevenueChange, TakenAway } from '../../query/earlier-files.js';
import type { SetAside } from '../../query/set-aside.js';
import type { CheckRecord } from '../../tables/ops/checks.js';
import { agrees, describeCheck } from '../../tables/ops/describe-check.js';
import { worth } from '../../tables/ops/outcomes.js';
import { meaningOf } from '../../tables/silver/reasons.js';
import { grid, indented } from './grid.js';

/** A number of rows and what became of them. A line that continues the one before has no number. */
export type CountLine = readonly [rows: string, words: string];

export function countGrid(lines: readonly CountLine[]): string[] {
  return indented(grid([{ name: '', isNumeric: true }, { name: '' }], lines));
}

/** Up to three names, or else how many files there are. */
export function fileNames(names: readonly string[]): string {
  return names.length > 3 ? counted(names.length, 'file') : names.map(printable).join(', ');
}

export function setAsideLines({ disposition, reason, rows, amounts, to_keep }: SetAside): CountLine[] {
  const fate = disposition === 'waiting' ? 'waiting' : `set aside as ${reason}`;
  return [[grouped(rows), `${fate}${worth(amounts)}: they ${meaningOf(reason)}`], ...toKeepLines(to_keep)];
}

function toKeepLines(setting: string | undefined): CountLine[] {
  return setting === undefined ? [] : [['', `  To keep them, ${setting}.`]];
}

/**
 * One line for each kind of total with which the lake agrees, added up over files and currencies.
 *
 * @param onlyFile The file that the surrounding text is about, which needs no naming.
 */
export function agreementLines(checks: readonly CheckRecord[], onlyFile?: string): string[] {
  const byTotal = new Map<string, { sum: CheckRecord; fileIds: Set<string> }>();
  for (const check of checks.filter(agrees)) {
    const key = `${check.check_name} ${check.total_header}`;
    const earlier = byTotal.get(key);
    const compared = check.compared + (earlier?.sum.compared ?? 0);
    const fileIds = (earlier?.fileIds ?? new Set<string>()).add(check.file_id);
    byTotal.set(key, { sum: { ...check, compared, agreed: compared }, fileIds });
  }
  return [...byTotal.values()].map(({ sum, fileIds }) => {
    const oneOwner = sum.source_file === onlyFile ? undefined : `${sum.source_file}'s`;
    return printable(`${describeCheck(sum, fileIds.size > 1 ? `${grouped(fileIds.size)} files'` : oneOwner)}.`);
  });
}

export function earlierFileLines({ taken_away, revenue_changes }: EarlierFiles): string[] {
  if (taken_away.length + revenue_changes.length === 0) return [];
  // A row that overlaps has an equal row in another file, so there is no change in revenue to explain.
  const isOnlyOverlap = taken_away.length > 0 && taken_away.every(({ reason }) => reason === 'overlap');
  return [
    'Changed in earlier files',
    ...countGrid(taken_away.flatMap(takenAwayLines)),
    ...indented(isOnlyOverlap ? [] : revenue_changes.map(revenueChangeLine)),
  ];
}

function takenAwayLines({ reason, rows, amounts, files, to_keep }: TakenAway): CountLine[] {
  const whose = `${rows === 1 ? 'row' : 'rows'} of ${fileNames(files)}${worth(amounts)}`;
  if (reason === 'retracted') return [[grouped(rows), `${whose}: retracted`]];
  if (reason === 'overlap')
    return [[grouped(rows), `${whose}: they now count from a later file that has them too, so no total changes`]];
  return [[grouped(rows), `${whose}, now set aside as ${reason}: they ${meaningOf(reason)}`], ...toKeepLines(to_keep)];
}

function revenueChangeLine({ currency, earlier_files, new_files, lake }: RevenueChange): string {
  const isZero = (amount: string): boolean => !/[1-9]/.test(amount);
  const change = (amount: string): string => {
    if (isZero(amount)) return 'is unchanged';
    return `${amount.startsWith('-') ? 'fell' : 'rose'} by ${money(amount.replace('-', ''), currency)}`;
  };
  const earlier = `Revenue from earlier files ${change(earlier_files)}`;
  if (isZero(new_files)) return `${earlier}.`;
  return `${earlier} and new files add ${money(new_files, currency)}, so the lake's revenue ${change(lake)}.`;
}
