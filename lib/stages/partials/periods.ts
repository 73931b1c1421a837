import type { DataFile } from '../../lake/iceberg/data-file.js';
import { type Month, monthLabel } from '../../lake/months.js';

/** One or more months of silver_sales that are aggregated together. */
export interface Period {
  readonly months: readonly Month[];
  readonly files: readonly DataFile[];
}

/** Up to this size, reading a year again once a month costs less than opening twelve files in every run. */
const SMALL_YEAR_ROWS = 100_000;

export const rowsOf = (files: readonly Pick<DataFile, 'rows'>[]): number =>
  files.reduce((sum, { rows }) => sum + rows, 0);

/**
 * Each month is a period, except that the months of a small year are one. The latest month always stands alone, since
 * nearly every load changes it.
 *
 * @param maxRows The most rows that several months may have together.
 */
export function periodsOf(files: readonly DataFile[], maxRows: number): Period[] {
  const months = [...new Set(files.map(({ month }) => month))].sort((a, b) => (a ?? 0) - (b ?? 0));
  const period = (some: readonly Month[]): Period => ({
    months: some,
    files: files.filter(({ month }) => some.includes(month)),
  });
  const yearOf = (month: Month): string => monthLabel(month).slice(0, 4);
  const earlier = months.slice(0, -1);
  const years = [...new Set(earlier.map(yearOf))].map((year) => period(earlier.filter((of) => yearOf(of) === year)));
  const isSmall = (year: Period): boolean => rowsOf(year.files) <= Math.min(maxRows, SMALL_YEAR_ROWS);
  return [
    ...years.flatMap((year) => (isSmall(year) ? [year] : year.months.map((month) => period([month])))),
    ...months.slice(-1).map((month) => period([month])),
  ];
}
