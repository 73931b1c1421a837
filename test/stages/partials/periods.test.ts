import { expect, it } from 'vitest';
import { monthFromLabel, monthLabel } from '../../../lib/lake/months.js';
import { periodsOf } from '../../../lib/stages/partials/periods.js';

const periods = (rowsByMonth, maxRows = Infinity) =>
  periodsOf(
    Object.entries(rowsByMonth).map(([label, rows]) => ({ month: monthFromLabel(label), rows })),
    maxRows,
  ).map(({ months }) => months.map(monthLabel).join(' '));

it('joins the months of each small year, and leaves the latest month alone', () => {
  const months = { '2025-03': 9, '2024-11': 9, '2025-01': 9, '2024-12': 9, '2025-02': 9 };
  expect(periods(months)).toEqual(['2024-11 2024-12', '2025-01 2025-02', '2025-03']);
});

it('keeps the months of a large year apart', () => {
  const months = { '2023-01': 5, '2023-02': 5, '2024-01': 60_000, '2024-02': 60_000, '2024-03': 1 };
  expect(periods(months)).toEqual(['2023-01 2023-02', '2024-01', '2024-02', '2024-03']);
  expect(periods(months, 9)).toHaveLength(5);
});

it('finds no period in an empty lake', () => {
  expect(periods({})).toEqual([]);
});
