import type { VNode } from 'preact';
import type { Comparison } from '../../figures/comparison.js';
import { type Totals, totalsOf } from '../../figures/totals.js';
import { asCount, asSales, type Card, Cards, type Print } from '../parts/cards.js';
import { useView } from '../view.js';

const asRatio: Print = (value) => ({ text: value.toFixed(1), exact: value.toFixed(4) });

/** Names the earlier period of a comparison, by the length of the later one. */
function againstName({ kind, before: { filter } }: Comparison): string {
  if (kind === 'lastYear') return 'last year';
  return filter.to - filter.from < 7 ? 'the week before' : 'the period before';
}

export function Headline({ totals, comparisons }: { totals: Totals; comparisons: readonly Comparison[] }): VNode {
  const { data, selection, format } = useView();
  const earlier = comparisons.map((comparison) => ({
    totals: totalsOf(comparison.before),
    label: `on ${againstName(comparison)}`,
  }));
  const card = (key: keyof Totals, name: string, print: Print): Card => {
    const value = totals[key];
    if (value === undefined) {
      const note = totals.orders === 0 ? 'No orders' : 'In summed months, choose a whole year or all dates';
      return { name, text: '–', note };
    }
    const changes = earlier.flatMap(({ totals: { [key]: before }, label }) =>
      before ? { share: (value - before) / Math.abs(before), label } : [],
    );
    const note = changes.length === 0 && (selection.filter.isAllDates ? 'All dates' : 'Nothing earlier to compare');
    return { name, ...print(value), changes, note };
  };
  const cards = [
    card('sales', format.name, asSales(format)),
    card('netSales', format.netName, asSales(format)),
    card('orders', 'Orders', asCount),
    data.cohorts.length > 0
      ? card('customers', 'Customers', asCount)
      : { name: 'Customers', text: '–', note: 'The orders name none' },
    selection.hasPrices
      ? card('averageOrder', 'Average order value', asSales(format))
      : card('averageOrder', 'Units per order', asRatio),
  ];
  return <Cards cards={cards} />;
}
