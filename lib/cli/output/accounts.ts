// The parts of the summary and of `status` that account for money: what was set aside, what was reconciled with the
// files' own totals, and what a run took from earlier files.

import { counted, grouped, money, printable } from '../../common/text.js';
import type { EarlierFiles, RevenueChange, TakenAway } from '../../query/earlier-files.js';
import type { SetAside } from '../../query/set-aside.js';
import type { CheckRecord } from '../../tables/ops/checks.js';
import { agrees, describeCheck } from '../../tables/ops/describe-check.js';
import { negated, worth } from '../../tables/ops/outcomes.js';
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
  return [
    [grouped(rows), `${fateOf(disposition, reason)}${worth(amounts)}: rows that ${meaningOf(reason)}`],
    ...toKeepLines(to_keep),
  ];
}

function fateOf(disposition: string, reason: string): string {
  return disposition === 'waiting' ? 'waiting' : `set aside as ${reason}`;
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

export function earlierFileLines({ taken_away, rows_no_longer_waiting, revenue_changes }: EarlierFiles): string[] {
  const counts = taken_away.flatMap(takenAwayLines);
  if (rows_no_longer_waiting > 0)
    counts.push([grouped(rows_no_longer_waiting), 'of the rows that waited now have their order']);
  if (counts.length + revenue_changes.length === 0) return [];
  // Where the earlier files lost only what an overlapping file has too, there is no change in revenue to explain.
  const moved = negated(taken_away.find(({ reason }) => reason === 'overlap')?.amounts ?? []);
  const changes = revenue_changes.filter(
    ({ currency, earlier_files }) => !moved.some((part) => part.currency === currency && part.amount === earlier_files),
  );
  return ['Changed in earlier files', ...countGrid(counts), ...indented(changes.map(revenueChangeLine))];
}

function takenAwayLines({ disposition, reason, rows, amounts, files, to_keep }: TakenAway): CountLine[] {
  const whose = `${rows === 1 ? 'row' : 'rows'} of ${fileNames(files)}${worth(amounts)}`;
  if (reason === 'retracted') return [[grouped(rows), `${whose}: retracted`]];
  if (reason === 'replaced_by_items') return [[grouped(rows), `${whose}: whole orders, now counted by their items`]];
  if (reason === 'overlap')
    return [[grouped(rows), `${whose}: now counted from a later file with the same sales, which changes no total`]];
  return [
    [grouped(rows), `${whose}, now ${fateOf(disposition, reason)}: rows that ${meaningOf(reason)}`],
    ...toKeepLines(to_keep),
  ];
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
