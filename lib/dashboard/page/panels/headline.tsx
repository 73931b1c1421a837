import type { VNode } from 'preact';
import { count, decimal } from '../../figures/format.js';
import { compare, type Totals } from '../../figures/totals.js';
import { type Card, Cards } from '../parts/cards.js';
import { useView } from '../view.js';

/** A card's figure as it is shown, and without rounding. */
type Print = (value: number) => Pick<Card, 'text' | 'exact'>;

const asCount: Print = (value) => ({ text: count(value), exact: String(value) });

const asRatio: Print = (value) => ({ text: value.toFixed(1), exact: value.toFixed(4) });

export function Headline({ totals }: { totals: Totals }): VNode {
  const { selection, address, format } = useView();
  const comparison = compare(selection, Boolean(address.year));
  const card = (key: keyof Totals, name: string, print: Print): Card => {
    const value = totals[key];
    if (value === undefined) {
      const note = totals.orders === 0 ? 'No orders' : 'In summed months, choose a whole year or all dates';
      return { name, text: '–', note };
    }
    const now = comparison?.now[key];
    const before = comparison?.before[key];
    const change = now !== undefined && before ? (now - before) / Math.abs(before) : undefined;
    const note = change === undefined ? 'No earlier period to compare' : comparison?.label;
    return { name, ...print(value), change, note };
  };
  const asMoney: Print = (value) => ({ text: format.full(value), exact: decimal(value) });
  const asSales = selection.hasPrices ? asMoney : asCount;
  const cards = [
    card('sales', format.name, asSales),
    card('netSales', format.netName, asSales),
    card('orders', 'Orders', asCount),
    card('customers', 'Customers', asCount),
    selection.hasPrices
      ? card('averageOrder', 'Average order value', asMoney)
      : card('averageOrder', 'Units per order', asRatio),
  ];
  return <Cards cards={cards} />;
}
