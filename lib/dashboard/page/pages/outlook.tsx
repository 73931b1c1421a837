import type { VNode } from 'preact';
import { describeTraining, summarizeScores } from '../../../ml/score-summary.js';
import { dateOf } from '../../figures/calendar.js';
import { counted } from '../../figures/format.js';
import type { Outlook } from '../../outlook.js';
import { Forecast } from '../panels/forecast.js';
import { Bars } from '../parts/bars.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

const USED = { model: 'Model used', baseline: 'Simple method used', none: 'Skipped' } as const;

export function OutlookPage(): VNode {
  const { data, currency } = useView();
  const { outlook } = data;
  if (!outlook) {
    return (
      <p class="notice">
        Forecasts, segments, customers at risk and price checks will show here. Run <code>basketlake models</code>, and
        write the dashboard again.
      </p>
    );
  }
  const inCurrency = <Row extends { readonly currency: string }>(rows: readonly Row[]): Row[] =>
    rows.filter((row) => row.currency === currency);
  return (
    <>
      <Forecast forecasts={outlook.forecasts} />
      <Segments segments={inCurrency(outlook.segments)} />
      <Panel title="How far to trust this" span={7} note={describeTraining(outlook.scores)}>
        <ul class="findings">
          {summarizeScores(outlook.scores).map(({ title, used, text }) => (
            <li key={title}>
              <b>{title}</b> <span class="tag">{USED[used]}</span> {text}
            </li>
          ))}
        </ul>
      </Panel>
      <AtRisk atRisk={inCurrency(outlook.atRisk)} />
      <PriceChecks priceChecks={inCurrency(outlook.priceChecks)} />
    </>
  );
}

function Segments({ segments }: Pick<Outlook, 'segments'>): VNode | null {
  const { format, selection } = useView();
  if (segments.length === 0) return null;
  const table = sheet(
    segments,
    ['Segment', 'code', (segment) => segment.name],
    ['Customers', 'count', (segment) => segment.customers],
    ['Revenue', 'money', (segment) => segment.revenue],
    ['Orders each', 'ratio', (segment) => segment.orders / segment.customers],
    ['Days since the last', 'count', (segment) => Math.round(segment.days / segment.customers)],
  );
  return (
    <Panel
      title="Segments"
      span={5}
      note="Groups of customers who are alike in how recently, how often, how much and for how long they have bought."
      sheet={table}
    >
      <Bars
        bars={segments.map(({ name, revenue, customers }) => ({
          name,
          ...(selection.hasPrices
            ? { value: revenue, label: format.whole(revenue), aside: counted(customers, 'customer') }
            : { value: customers, label: counted(customers, 'customer') }),
        }))}
      />
      <ul class="note">
        {segments.map(({ name, customers, orders, days }) => (
          <li key={name}>
            <b>{name}:</b> {(orders / customers).toFixed(1)} orders each, the last{' '}
            {counted(Math.round(days / customers), 'day')} ago
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function AtRisk({ atRisk }: Pick<Outlook, 'atRisk'>): VNode | null {
  const table = sheet(
    atRisk,
    ['Customer', 'code', (customer) => customer.id],
    ['Net revenue so far', 'money', (customer) => customer.revenue],
    ['Orders', 'count', (customer) => customer.orders],
    ['Risk', 'share', (customer) => customer.risk],
    ['Last order', 'code', (customer) => dateOf(customer.day)],
    ['Main reason', 'text', (customer) => customer.reason],
  );
  const note = 'The most valuable of the customers who will probably not order in the next 90 days.';
  return atRisk.length === 0 ? null : <Panel title="Valuable customers at risk" note={note} sheet={table} />;
}

function PriceChecks({ priceChecks }: Pick<Outlook, 'priceChecks'>): VNode | null {
  const table = sheet(
    priceChecks,
    ['Product', 'text', (check) => check.name],
    ['Units', 'count', (check) => check.quantity],
    ['Charged', 'money', (check) => check.revenue],
    ['Expected', 'money', (check) => check.expected],
    ['Order', 'code', (check) => check.order],
    ['Date', 'code', (check) => dateOf(check.day)],
    ['File', 'code', (check) => check.file],
    ['Line', 'line', (check) => check.line],
  );
  const note =
    'The lines furthest from what other orders paid. List fees and manual entries under nonProductSkus to leave them out.';
  return priceChecks.length === 0 ? null : <Panel title="Prices to check" note={note} sheet={table} />;
}
