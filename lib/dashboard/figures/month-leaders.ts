import type { Column } from '../data.js';
import { byColumn, compareKeys, type Grouping, type Rows, runsOf, split } from './aggregate.js';
import type { Selection } from './selection.js';
import { timelineOf } from './time.js';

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

/** Adds each row's value, times `sign`, to the total of its month. */
function addByMonth(totals: Float64Array, rows: Rows, { keyOf }: Grouping, values: Column, sign: 1 | -1): void {
  for (let at = 0; at < rows.length; at++) totals[keyOf(rows[at]!)]! += sign * values[rows[at]!]!;
}

/** The ten best products of each month, the latest month first. */
export function monthLeaders(selection: Selection): MonthLeaders[] {
  const { facts, names, productNames } = selection.data;
  const { periods, rowsOf, groupingOf } = timelineOf(selection, 'month');
  const [bySaleMonth, byReturnMonth] = [groupingOf('products'), groupingOf('returns')];
  const returns = split(rowsOf('returns'), byColumn(facts.returns.product, names.product));
  const months = periods.map((period) => ({ ...period, leaders: [] as Leader[] }));
  const isSale = (row: number): boolean => facts.products.quantity[row] !== 0 || facts.products.revenue[row] !== 0;
  const sales = new Float64Array(periods.length);
  for (const rows of runsOf(rowsOf('products'), facts.products.product)) {
    const index = facts.products.product[rows[0]!]!;
    if (index === 0) continue;
    sales.fill(0);
    addByMonth(sales, rows, bySaleMonth, selection.measureOf('products'), 1);
    if (selection.filter.isNet) addByMonth(sales, returns[index]!, byReturnMonth, selection.measureOf('returns'), -1);
    months.forEach(({ leaders }, month) => {
      if (leaders.length === LEADERS && sales[month]! < leaders[LEADERS - 1]!.sales) return;
      if (!rows.some((row) => bySaleMonth.keyOf(row) === month && isSale(row))) return;
      leaders.push({ sku: names.product[index]!, name: productNames[index]!, sales: sales[month]! });
      leaders.sort((a, b) => b.sales - a.sales || compareKeys(a.sku, b.sku)).splice(LEADERS);
    });
  }
  return months.filter(({ leaders }) => leaders.length > 0).reverse();
}
