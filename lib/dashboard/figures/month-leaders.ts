import type { Column } from '../data.js';
import { byColumn, compareKeys, type Rows, split } from './aggregate.js';
import type { Selection } from './selection.js';
import { type Timeline, timelineOf } from './time.js';

/** Sales are on the selection's basis. They are money, or units if the files have no prices. */
export interface Leader {
  readonly sku: string;
  readonly name: string;
  readonly sales: number;
}

export interface MonthLeaders {
  readonly label: string;
  readonly isPartial: boolean;
  readonly leaders: readonly Leader[];
}

const LEADERS = 10;

/** Adds each row's value, times `sign`, to the total of its day's month. */
function addByMonth(
  totals: Float64Array,
  rows: Rows,
  days: Column,
  indexOf: Timeline['indexOf'],
  values: Column,
  sign: 1 | -1,
): void {
  for (let at = 0; at < rows.length; at++) totals[indexOf(days[rows[at]!]!)]! += sign * values[rows[at]!]!;
}

/** The ten best products of each month, the latest month first. */
export function monthLeaders(selection: Selection): MonthLeaders[] {
  const { facts, names, productNames } = selection.data;
  const { products, returns } = facts;
  const { periods, rowsOf, indexOf } = timelineOf(selection, 'month');
  const returnRows = split(rowsOf('returns'), byColumn(returns.product, names.product));
  const [sold, returned] = [selection.measureOf('products'), selection.measureOf('returns')];
  const isSaleIn = (month: number) => (row: number) =>
    indexOf(products.day[row]!) === month && (products.quantity[row] !== 0 || sold[row] !== 0);
  const months = periods.map((period) => ({ ...period, leaders: [] as Leader[] }));
  const sales = new Float64Array(periods.length);
  // What it takes to enter each month's list.
  const cutOffs = new Float64Array(periods.length).fill(-Infinity);
  for (const rows of selection.inRange.productRows) {
    const index = products.product[rows[0]!]!;
    if (index === 0) continue;
    sales.fill(0);
    addByMonth(sales, rows, products.day, indexOf, sold, 1);
    if (selection.filter.isNet) addByMonth(sales, returnRows[index]!, returns.day, indexOf, returned, -1);
    for (let month = 0; month < months.length; month++) {
      if (sales[month]! < cutOffs[month]! || !rows.some(isSaleIn(month))) continue;
      const { leaders } = months[month]!;
      leaders.push({ sku: names.product[index]!, name: productNames[index]!, sales: sales[month]! });
      leaders.sort((a, b) => b.sales - a.sales || compareKeys(a.sku, b.sku)).splice(LEADERS);
      cutOffs[month] = leaders[LEADERS - 1]?.sales ?? -Infinity;
    }
  }
  return months.filter(({ leaders }) => leaders.length > 0).reverse();
}
