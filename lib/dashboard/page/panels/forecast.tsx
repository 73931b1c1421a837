import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { total } from '../../figures/aggregate.js';
import { dateOf, dayLabel } from '../../figures/calendar.js';
import { count, shortCount } from '../../figures/format.js';
import { weeksBefore } from '../../figures/history.js';
import type { Outlook } from '../../outlook.js';
import { Chart, colour, Legend, labelAxis, tip, tipAt, valueAxis } from '../parts/chart.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

export function Forecast({ forecasts }: Pick<Outlook, 'forecasts'>): VNode | null {
  const { data, selection, currency, format } = useView();
  const [chosen, choose] = useState(0);
  const byProduct = new Map<number, Outlook['forecasts']>();
  // Product 0 stands for the shop's revenue.
  const isShown = (week: Outlook['forecasts'][number]): boolean =>
    week.product > 0 || (selection.hasPrices && week.currency === currency);
  for (const week of forecasts.filter(isShown)) {
    byProduct.set(week.product, [...(byProduct.get(week.product) ?? []), week]);
  }
  const size = (product: number): number =>
    product === 0 ? Infinity : total(byProduct.get(product)!.map(({ value }) => value));
  const products = [...byProduct.keys()].sort((a, b) => size(b) - size(a));
  const product = byProduct.has(chosen) ? chosen : products[0];
  if (product === undefined) return null;

  const coming = byProduct.get(product)!;
  const past = weeksBefore(data, coming[0]!.day, product, selection.filter.currency);
  const full = product === 0 ? format.whole : count;
  const short = product === 0 ? format.short : shortCount;
  const gap = past.map(() => null);
  const line = { type: 'line', symbol: 'none' };
  const option = {
    xAxis: labelAxis(
      [...past, ...coming].map(({ day }) => dayLabel(day)),
      { boundaryGap: false },
    ),
    yAxis: valueAxis(short),
    tooltip: tipAt('axis', (index) => {
      const actual = past[index];
      if (actual) return tip(`Week of ${dayLabel(actual.day)}`, full(actual.value));
      const { day, value, low, high } = coming[index - past.length]!;
      return tip(`Week of ${dayLabel(day)}`, `Forecast ${full(value)}`, `Likely ${full(low)} to ${full(high)}`);
    }),
    series: [
      { ...line, data: past.map(({ value }) => value), color: colour('blue') },
      { ...line, data: [...gap, ...coming.map(({ low }) => low)], stack: 'band', lineStyle: { opacity: 0 } },
      {
        ...line,
        data: [...gap, ...coming.map(({ low, high }) => high - low)],
        stack: 'band',
        lineStyle: { opacity: 0 },
        areaStyle: { color: colour('orange'), opacity: 0.22 },
      },
      {
        ...line,
        data: [...gap, ...coming.map(({ value }) => value)],
        color: colour('orange'),
        lineStyle: { type: 'dashed', width: 2.5 },
      },
    ],
  };
  const kind = product === 0 ? 'money' : 'count';
  const table = sheet(
    coming,
    ['Week of', 'code', (week) => dateOf(week.day)],
    [product === 0 ? 'Revenue' : 'Units', kind, (week) => week.value],
    ['Low', kind, (week) => week.low],
    ['High', kind, (week) => week.high],
  );
  const tools = (
    <select
      aria-label="What to forecast"
      value={product}
      onChange={({ currentTarget }) => choose(Number(currentTarget.value))}
    >
      {products.map((index) => (
        <option key={index} value={index}>
          {index === 0 ? "The shop's revenue" : `Units of ${data.productNames[index]}`}
        </option>
      ))}
    </select>
  );
  return (
    <Panel title="The next 12 weeks" sheet={table} tools={tools}>
      <Legend
        keys={[
          ['Each week so far', 'blue line'],
          ['Forecast', 'orange line'],
          ['Should hold 8 weeks in 10', 'orange faint'],
        ]}
      />
      <Chart label="The next 12 weeks" option={option} />
    </Panel>
  );
}
