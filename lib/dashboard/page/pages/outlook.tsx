import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { describeTraining, summarizeScores } from '../../../ml/score-summary.js';
import { total } from '../../figures/aggregate.js';
import { dateOf } from '../../figures/calendar.js';
import { counted } from '../../figures/format.js';
import type { Forecast, Outlook } from '../../outlook.js';
import { ForecastPanel } from '../panels/forecast.js';
import { Bars } from '../parts/bars.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

const USED = { model: 'Model used', baseline: 'Simple method used' } as const;

export function OutlookPage(): VNode {
  const { data, currency } = useView();
  const { outlook } = data;
  if (!outlook) {
    return (
      <p class="notice">
        Forecasts, segments and price checks will show here. Run <code>basketlake models</code>, and write the dashboard
        again.
      </p>
    );
  }
  const inCurrency = <Row extends { readonly currency: string }>(rows: readonly Row[]): Row[] =>
    rows.filter((row) => row.currency === currency);
  return (
    <>
      <Forecasts forecasts={outlook.forecasts} />
      <Segments segments={inCurrency(outlook.segments)} />
      <Panel title="How far to trust this" span={7} note={describeTraining(outlook.scores)}>
        <ul class="findings">
          {summarizeScores(outlook.scores).map(({ title, used, text }) => (
            <li key={title}>
              <b>{title}</b> {used !== 'none' && <span class="tag">{USED[used]}</span>} {text}
            </li>
          ))}
        </ul>
      </Panel>
      <PriceChecks priceChecks={inCurrency(outlook.priceChecks)} />
    </>
  );
}

/** The forecast of any other product is on its own page. */
const LISTED_FORECASTS = 100;

function Forecasts({ forecasts }: Pick<Outlook, 'forecasts'>): VNode | null {
  const { data, selection, currency } = useView();
  const [chosen, choose] = useState(0);
  const size = ({ weeks }: Forecast): number => total(weeks.map(([median]) => median));
  const listed = [
    ...forecasts.filter((forecast) => selection.hasPrices && forecast.currency === currency),
    ...forecasts
      .filter(({ product }) => product > 0)
      .sort((a, b) => size(b) - size(a))
      .slice(0, LISTED_FORECASTS),
  ];
  const forecast = listed.find(({ product }) => product === chosen) ?? listed[0];
  if (!forecast) return null;
  const tools = (
    <select
      aria-label="What to forecast"
      value={forecast.product}
      onChange={({ currentTarget }) => choose(Number(currentTarget.value))}
    >
      {listed.map(({ product }) => (
        <option key={product} value={product}>
          {product === 0 ? "The shop's revenue" : `Units of ${data.productNames[product]}`}
        </option>
      ))}
    </select>
  );
  return <ForecastPanel forecast={forecast} span={12} tools={tools} />;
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
      note="Groups of customers who are alike in how recently, how often, how much and for how long they have bought. Sales that were taken back whole are left out."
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
