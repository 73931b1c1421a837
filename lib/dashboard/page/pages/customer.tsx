import type { VNode } from 'preact';
import { dateOf, dayLabel } from '../../figures/calendar.js';
import { purchasesOf } from '../../figures/customers.js';
import { percent } from '../../figures/format.js';
import type { Selection } from '../../figures/selection.js';
import { trendOf } from '../../figures/time.js';
import { totalsOf } from '../../figures/totals.js';
import type { CustomerOutlook } from '../../outlook.js';
import { Trend } from '../panels/trend.js';
import { asCount, asSales, Cards } from '../parts/cards.js';
import { LeftOut, Panel } from '../parts/panel.js';
import { productFields, sheet } from '../parts/sheet.js';
import { dailyNote, useView } from '../view.js';

export function CustomerPage(): VNode {
  const { data, selection: all, address, currency, format } = useView();
  const index = data.names.customer.indexOf(address.customer ?? '');
  const outlook = data.outlook?.customers.find((row) => row.id === address.customer && row.currency === currency);
  if (index <= 0 && !outlook) return <p class="notice">This file has no customer with the id "{address.customer}".</p>;
  const selection = all.daily.withOnly('customer', index);
  const purchases = purchasesOf(selection);
  const table = sheet(
    purchases,
    ['Date', 'code', (row) => dateOf(row.day)],
    ['Order', 'code', (row) => row.order ?? 'Returns'],
    ['Units', 'count', (row) => row.units],
    [format.name, 'money', (row) => row.sales],
  );
  return (
    <>
      <div class="heading">
        <h2>Customer {address.customer}</h2>
        <p class="muted">{dailyNote(all)}</p>
      </div>
      <Figures
        selection={selection}
        lastOrder={purchases.find(({ order }) => order !== undefined)?.day}
        outlook={outlook}
      />
      {purchases.length > 0 ? (
        <>
          <Trend pointsAt={(grain) => trendOf(selection, grain)} span={12} />
          <Panel title="Orders and returns" span={6} sheet={table} />
        </>
      ) : (
        <p class="notice">This customer bought and returned nothing under these filters.</p>
      )}
      <NextOffers outlook={outlook} />
    </>
  );
}

interface FiguresProps {
  readonly selection: Selection;
  readonly lastOrder: number | undefined;
  readonly outlook: CustomerOutlook | undefined;
}

function Figures({ selection, lastOrder, outlook }: FiguresProps): VNode {
  const { format } = useView();
  const { sales, netSales, orders = 0 } = totalsOf(selection);
  const { segment = null, risk = null, reason, expected = null, savable } = outlook ?? {};
  const print = asSales(format);
  const cards = [
    selection.filter.isNet
      ? { name: format.netName, ...print(netSales), note: `${format.whole(sales)} before returns` }
      : { name: format.name, ...print(sales), note: `${format.whole(netSales)} after returns` },
    { name: 'Orders', ...asCount(orders), note: lastOrder !== undefined && `The last on ${dayLabel(lastOrder)}` },
    segment !== null && { name: 'Segment', text: segment },
    risk !== null && { name: 'Risk of no order in 90 days', text: percent(risk), exact: String(risk), note: reason },
    selection.hasPrices &&
      expected !== null && {
        name: 'Expected in 90 days',
        ...print(expected),
        note: savable ? `Winning them back could save ${format.whole(savable)}` : undefined,
      },
  ];
  return <Cards cards={cards} />;
}

function NextOffers({ outlook }: { outlook: CustomerOutlook | undefined }): VNode {
  const { data } = useView();
  if (!outlook?.offers.length)
    return <LeftOut title="Next offers">this file has none from basketlake models for this customer.</LeftOut>;
  const table = sheet([...outlook.offers.keys()], ...productFields<number>(data, (place) => outlook.offers[place]!), [
    'Bought before',
    'code',
    (place) => (outlook.repeats[place] ? 'Yes' : 'No'),
  ]);
  return <Panel title="Next offers" span={6} note="The products most likely to be in the next order." sheet={table} />;
}
