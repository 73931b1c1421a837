import type { VNode } from 'preact';
import { byColumn, split, sumBy, total } from '../../figures/aggregate.js';
import { NOT_AVAILABLE } from '../../figures/breakdown.js';
import { dateOf } from '../../figures/calendar.js';
import { timelineOf } from '../../figures/time.js';
import { Chart, colour, Legend, labelAxis, SERIES, stripes, tip, tipAt, valueAxis } from '../parts/chart.js';
import { periodName, useGrain } from '../parts/grain.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

export function Priorities(): VNode {
  const { data, selection, format } = useView();
  const [grain, grainSwitch] = useGrain();
  const { orders } = data.facts;
  const { periods, rowsOf, groupingOf } = timelineOf(selection, grain);
  // A priority keeps its colour under every filter. If there are more priorities than colours, the rest are grey.
  const layers = split(rowsOf('orders'), byColumn(orders.priority, data.names.priority))
    .map((rows, index) => ({
      name: data.names.priority[index] || NOT_AVAILABLE,
      paint: SERIES[index - 1] ?? 'grey',
      amounts: [...sumBy(rows, groupingOf('orders'), selection.measureOf('orders'))],
      isEmpty: rows.length === 0,
    }))
    .filter(({ isEmpty }) => !isEmpty)
    .sort((a, b) => total(b.amounts) - total(a.amounts));
  const title = `${format.name} by order priority`;
  const option = {
    xAxis: labelAxis(periods.map(({ label }) => label)),
    yAxis: valueAxis(format.short),
    tooltip: tipAt('axis', (at) =>
      tip(
        periodName(grain, periods[at]!),
        ...layers.map(({ name, amounts }) => `${name}: ${format.full(amounts[at]!)}`),
      ),
    ),
    series: layers.map(({ paint, amounts }) => ({
      type: 'bar',
      stack: 'all',
      barMaxWidth: 56,
      color: colour(paint),
      data: amounts.map((value, at) => ({ value, itemStyle: periods[at]!.isPartial ? { decal: stripes() } : {} })),
    })),
  };
  const table = sheet(
    periods.flatMap(({ start }, at) => layers.map(({ name, amounts }) => ({ start, name, sales: amounts[at] }))),
    ['From', 'code', (row) => dateOf(row.start)],
    ['Priority', 'text', (row) => row.name],
    [format.name, format.kind, (row) => row.sales],
  );
  return (
    <Panel title={title} sheet={table} tools={grainSwitch}>
      <Legend
        keys={[
          ...layers.map(({ name, paint }) => [name, paint] as const),
          periods.some(({ isPartial }) => isPartial) && [`Partial ${grain}`, 'grey striped'],
        ]}
      />
      <Chart label={title} option={option} />
    </Panel>
  );
}
