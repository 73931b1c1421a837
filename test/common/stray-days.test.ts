import { describe, expect, it } from 'vitest';
import { tradingRange } from '../../lib/common/stray-days.js';

const dayOf = (date) => Date.parse(date) / 86_400_000;
const dateOf = (day) => new Date(day * 86_400_000).toISOString().slice(0, 10);
const from = (date, days = 1, orders = 1) => Array.from({ length: days }, (_, i) => ({ day: dayOf(date) + i, orders }));
const straysOf = (...periods) => tradingRange(periods.flat()).strays.map(({ day }) => dateOf(day));

describe('tradingRange', () => {
  it('leaves out days far in the future and in the past, whatever the order of the input', () => {
    const days = [from('2052-03-24'), from('1900-01-01'), from('2025-03-13', 20), from('1970-01-01', 1, 2)].flat();
    const { first, last, strays } = tradingRange(days);
    expect([first, last].map(dateOf)).toEqual(['2025-03-13', '2025-04-01']);
    expect(strays.map(({ day }) => dateOf(day))).toEqual(['1900-01-01', '1970-01-01', '2052-03-24']);
  });

  it.each([
    ['one order in twelve', from('2025-03-13', 11), '2052-03-24'],
    ['a year that is two too high', from('2025-03-01', 30, 10), '2027-03-15'],
    ['a placeholder beside a single busy day', from('2025-03-13', 1, 500), '1970-01-01'],
    ['a gap shorter than a long history', from('2015-01-01', 3650), '2029-06-01'],
    ['next year, for a shop that trades all year', from('2024-01-01', 400, 5), '2026-01-10'],
    ['a mistake beside two seasons', [...from('2023-12-01', 24), ...from('2024-12-01', 24)], '2042-12-05'],
  ])('finds %s', (_, trade, stray) => {
    expect(straysOf(trade, from(stray))).toEqual([stray]);
  });

  it('finds the weeks in which the clock of a till was reset', () => {
    expect(straysOf(from('2000-01-01', 20), from('2025-01-01', 200))).toHaveLength(20);
  });

  it.each([
    ['a single day', [from('2025-03-13')]],
    ['two spread dates', [from('2010-01-01'), from('2025-01-01')]],
    ['three spread dates, one of them busy', [from('2020-01-01', 1, 10), from('2022-06-01'), from('2025-01-01')]],
    ['one order every other year', Array.from({ length: 12 }, (_, i) => from(`${2000 + 2 * i}-05-01`))],
    ['the first day of a second season', [from('2023-12-01', 24, 50), from('2024-12-01')]],
    ['a yearly fair that skips a year', [from('2021-07-01', 3, 50), from('2022-07-01', 3, 50), from('2024-06-25')]],
    ['a shop that has reopened', [from('2015-01-01', 1500, 20), from('2023-01-01', 10)]],
    ['a day between two periods of trade', [from('2010-01-01', 50), from('2016-01-01'), from('2022-01-01', 50)]],
    ['far dates that are not few', [from('2025-01-01', 10), from('1990-01-01', 2), from('2060-01-01', 2)]],
  ])('finds none in %s', (_, periods) => {
    const days = periods.flat().map(({ day }) => day);
    expect(tradingRange(periods.flat())).toEqual({ first: Math.min(...days), last: Math.max(...days), strays: [] });
  });

  it('has no range without days', () => {
    expect(tradingRange([])).toBeUndefined();
  });
});
