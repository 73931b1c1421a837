import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readPacked, valuesOf } from '../../lib/dashboard/collect/packed.js';
import { dateOf, parseDate, weekdayOf } from '../../lib/dashboard/figures/calendar.js';
import { comparisonsOf, latestWholeWeek } from '../../lib/dashboard/figures/comparison.js';
import { judgeLastDay } from '../../lib/dashboard/figures/movers.js';
import { Selection } from '../../lib/dashboard/figures/selection.js';
import { driversOf } from '../../lib/dashboard/figures/waterfall.js';
import { duckdbDialect } from '../../lib/lake/dialect.js';

/** A shop that sells on every day of a range, except on the weekdays on which it is closed. */
function shop(first, last, closed = []) {
  const sold = [first, last].map(parseDate);
  const days = Int32Array.from({ length: sold[1] - sold[0] + 1 }, (_, step) => sold[0] + step);
  return { sold, detail: {}, facts: { orders: { day: days.filter((day) => !closed.includes(weekdayOf(day))) } } };
}

describe('the latest whole week', () => {
  it.each([
    ['ends with a last sale on Sunday', shop('2025-01-01', '2025-06-15'), '2025-06-09'],
    ['is the one before a week that stops on Saturday', shop('2025-01-01', '2025-06-14'), '2025-06-02'],
    ['ends on Saturday in a shop that is closed on Sundays', shop('2025-01-01', '2025-06-14', [6]), '2025-06-09'],
    [
      'does not end on Friday in a shop that is closed only on Saturdays',
      shop('2025-01-01', '2025-06-13', [5]),
      '2025-06-02',
    ],
    ['does not exist in ten days from a Tuesday', shop('2025-06-03', '2025-06-12'), undefined],
  ])('%s', (_, data, monday) => expect(latestWholeWeek(data)?.map(dateOf)[0]).toBe(monday));
});

describe('the periods to compare with', () => {
  it.each([
    ['2025-06-02', '2025-06-08', ['26 May to 1 Jun 2025', '3 to 9 Jun 2024']],
    ['2025-06-04', '2025-06-04', ['28 May 2025', '5 Jun 2024']],
    ['2025-03-01', '2025-03-31', ['1 to 28 Feb 2025', '1 to 31 Mar 2024']],
    ['2025-06-01', '2025-06-30', ['1 to 20 May 2025', '1 to 20 Jun 2024']],
    ['2024-06-01', '2025-05-31', ['1 Jun 2023 to 31 May 2024']],
    ['2023-02-10', '2023-02-19', ['31 Jan to 9 Feb 2023']],
    ['2023-06-01', '2025-05-31', []],
  ])('for %s to %s are %j', (from, to, labels) => {
    const selection = new Selection(shop('2023-01-01', '2025-06-20'), { from: parseDate(from), to: parseDate(to) });
    expect(comparisonsOf(selection).map(({ label }) => label)).toEqual(labels);
  });
});

describe('the drivers of a change', () => {
  const before = { sales: 12_000, units: 120, orders: 30, knownOrders: 20, customers: 10 };
  const none = { customers: 0, frequency: 0, guests: 0, basket: 0, price: 0 };

  it.each([
    [{ customers: 15, knownOrders: 30, orders: 40, units: 160, sales: 16_000 }, { customers: 4000 }],
    [{ knownOrders: 10, orders: 20, units: 80, sales: 8000 }, { frequency: -4000 }],
    [{ orders: 33, units: 132, sales: 13_200 }, { guests: 1200 }],
    [{ units: 150, sales: 15_000 }, { basket: 3000 }],
    [{ sales: 11_000 }, { price: -1000 }],
  ])('put the change to %j down to %j alone', (change, driver) =>
    expect(driversOf(before, { ...before, ...change })).toEqual({ ...none, ...driver }),
  );

  it('are whole numbers that add up to it, also where a period has no orders, customers or units', () => {
    const volumes = fc
      .tuple(fc.nat(5), fc.nat(5), fc.nat(5), fc.nat(40), fc.nat(1e9))
      .map(([customers, repeats, guests, units, sales]) => {
        const knownOrders = customers && customers + repeats;
        const orders = knownOrders + guests;
        return { customers, knownOrders, orders, units: orders && units, sales: orders && sales };
      });
    fc.assert(
      fc.property(volumes, volumes, (earlier, later) => {
        const parts = driversOf(earlier, later);
        expect(Object.values(parts).every(Number.isInteger)).toBe(true);
        expect(Object.values(parts).reduce((sum, part) => sum + part)).toBe(later.sales - earlier.sales);
        // The page leaves out the bars of customers and of guests where neither period has any.
        if (earlier.customers + later.customers === 0) expect([parts.customers, parts.frequency]).toEqual([0, 0]);
        if (earlier.orders + later.orders === earlier.knownOrders + later.knownOrders) expect(parts.guests).toBe(0);
      }),
      { seed: 11, numRuns: 500 },
    );
  });
});

describe('an unusual day', () => {
  const weeks = (week) =>
    Array.from({ length: 8 }, (_, count) =>
      week.map((sales) => sales && sales + [-10, 0, 5, 10, -5, 0, 10, -10][count]),
    ).flat();
  const busyMondays = weeks([500, 100, 100, 100, 100, 100, 0]);

  it.each([
    [520, false],
    [100, true],
    [0, true],
    [900, true],
  ])('is judged by its own weekday: %i on a Monday of 500', (sales, isUnusual) =>
    expect(judgeLastDay([...busyMondays, sales])).toEqual({ usual: 500, isUnusual }),
  );

  it('is not a day on which the shop is always closed, nor one with three weeks before it', () => {
    expect(judgeLastDay([...weeks([0, 100, 100, 100, 100, 100, 100]), 0]).isUnusual).toBe(false);
    expect(judgeLastDay([...busyMondays.slice(0, 21), 9000])).toEqual({ usual: undefined, isUnusual: false });
  });
});

describe('packed rows', () => {
  it("come in the order of each group's first number, with decimals as ten-thousandths and nulls as 0", async () => {
    const pages = [[['a', '8,0.0005,-3,-12.3400,7,,']], [['b', '2,1.0000,']]];
    const reader = { dialect: duckdbDialect, query: async () => ({ pages }) };
    const { groups, numbers } = await readPacked(reader, { select: '', keys: ['key'], numbers: ['day', 'amount'] });
    expect(groups.map((group) => [group.keys, valuesOf(group, numbers.day), valuesOf(group, numbers.amount)])).toEqual([
      [['a'], [-3, 7, 8], [-123_400, 0, 5]],
      [['b'], [2], [10_000]],
    ]);
  });
});
