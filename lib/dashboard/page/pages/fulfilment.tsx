import type { VNode } from 'preact';
import { sum } from '../../figures/aggregate.js';
import { isKnown, returnsBy } from '../../figures/breakdown.js';
import { counted } from '../../figures/format.js';
import { Priorities } from '../panels/priorities.js';
import { Bars } from '../parts/bars.js';
import { BreakdownPanel } from '../parts/breakdown-panel.js';
import { LeftOut, Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

export function FulfilmentPage(): VNode {
  const { data, format } = useView();
  const hasReturns = data.facts.returns.day.length > 0;
  return (
    <>
      {!hasReturns && !(['priority', 'method', 'carrier'] as const).some((name) => isKnown(data, name)) && (
        <p class="notice">The files say nothing of shipping or returns yet.</p>
      )}
      {isKnown(data, 'priority') ? (
        <Priorities />
      ) : (
        <LeftOut title={`${format.name} by order priority`}>a priority column in the orders would fill it.</LeftOut>
      )}
      <BreakdownPanel
        by="method"
        title="Shipping methods"
        counting="orders"
        needs="a shipping method column in the orders"
      />
      <BreakdownPanel
        by="carrier"
        title="Carriers"
        counting="orders"
        note="Not Available stands for orders with no shipment in the lake."
        needs="a file of shipments of these orders"
      />
      {hasReturns && isKnown(data, 'reason') && <Returns by="reason" />}
      {hasReturns && !isKnown(data, 'reason') && (
        <LeftOut title="Returns by reason">a file of returns with a reason column would fill it.</LeftOut>
      )}
      {hasReturns ? (
        <Returns by="product" />
      ) : (
        <LeftOut title="Returns">a file of returns, or lines with a negative quantity, would fill it.</LeftOut>
      )}
    </>
  );
}

function Returns({ by }: { by: 'reason' | 'product' }): VNode {
  const { data, selection, format } = useView();
  const shares = returnsBy(selection, by);
  const names = by === 'product' ? data.productNames : data.names.reason;
  const bars = shares.slice(0, 10).map(({ index, returned, quantity, lines }) => ({
    name: names[index]!,
    value: returned,
    label: format.whole(returned),
    aside: by === 'product' && selection.hasPrices ? counted(quantity, 'unit') : counted(lines, 'line'),
  }));
  const table = sheet(
    shares,
    by === 'product' && ['SKU', 'code', (share) => data.names.product[share.index]],
    [by === 'product' ? 'Product' : 'Reason', 'text', (share) => names[share.index]],
    ['Returned', 'money', (share) => share.returned],
    ['Units', 'count', (share) => share.quantity],
    ['Lines', 'count', (share) => share.lines],
  );
  const waiting = sum(selection.rows('returns'), data.facts.returns.waitingLines);
  const waitingNote = ` There is no amount yet for ${counted(waiting, 'return')} that could not be matched to an order.`;
  const note = `By the day of the return.${waiting > 0 ? waitingNote : ''}`;
  return (
    <Panel title={`Returns by ${by}`} span={6} note={note} sheet={table}>
      <Bars bars={bars} more={shares.length - bars.length} />
    </Panel>
  );
}
