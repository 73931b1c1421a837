import type { VNode } from 'preact';
import { total } from '../../figures/aggregate.js';
import { type Customer, paretoOf } from '../../figures/customers.js';
import { basisNoun, count, counted, percent, wholePercent } from '../../figures/format.js';
import { Chart, colour, tip, tipAt, valueAxis } from '../parts/chart.js';
import { SHADES } from '../parts/heat.js';
import { subjectLink } from '../parts/links.js';
import { Panel } from '../parts/panel.js';
import { salesFields, sheet } from '../parts/sheet.js';
import { dailyNote, useView } from '../view.js';

const TILES = 24;

/** Shortens a long id to its end, where ids usually differ. */
const tail = (id: string): string => (id.length > 9 ? `…${id.slice(-7)}` : id);

export function CustomerTreemap({ customers }: { customers: readonly Customer[] }): VNode {
  const { format, selection, address } = useView();
  const { basis } = selection;
  const noun = basisNoun(selection, format);
  const amountOf = (some: readonly Customer[]): number => total(some.map((customer) => Math.max(customer[basis], 0)));
  const best = customers.slice(0, innerWidth < 600 ? TILES / 2 : TILES).filter((customer) => customer[basis] > 0);
  const share = amountOf(best) / amountOf(customers);
  const open = (tile: unknown): void => {
    const { id } = tile as Partial<Customer>;
    if (id !== undefined) location.hash = subjectLink(address, { customer: id });
  };
  type Tile = { readonly data: Partial<Customer> };
  const option = {
    tooltip: {
      formatter: ({ data: { id, sales = 0, netSales = 0, orders = 0 } }: Tile) =>
        tip(
          `Customer ${id}`,
          `${format.name} ${format.full(sales)}`,
          `${format.netName} ${format.full(netSales)}`,
          counted(orders, 'order'),
        ),
    },
    series: {
      type: 'treemap',
      ...{ left: 0, right: 0, top: 0, bottom: 0 },
      // A treemap does not take this setting from the chart.
      animation: false,
      roam: false,
      squareRatio: 0.8,
      nodeClick: false,
      breadcrumb: { show: false },
      levels: [
        { itemStyle: { gapWidth: 3, borderColor: colour('panel') }, tooltip: { show: false } },
        { tooltip: { show: true } },
      ],
      label: {
        position: 'insideTopLeft',
        padding: 5,
        lineHeight: 16,
        formatter: ({ data }: Tile) => `${tail(data.id ?? '')}\n${format.short(data[basis] ?? 0)}`,
      },
      data: best.map((customer, place) => {
        const shade = SHADES - Math.floor(5 * Math.sqrt(place / best.length));
        const label = { color: colour(shade > 3 ? 'on-heat' : 'text') };
        return {
          ...customer,
          value: customer[basis],
          label,
          itemStyle: { color: colour(`heat-${shade}`), borderRadius: 4 },
        };
      }),
    },
  };
  const table = sheet<Customer>(
    customers,
    ['Customer', 'code', (customer) => customer.id, ({ id }) => ({ customer: id })],
    ...salesFields(format),
    ['Orders', 'count', (customer) => customer.orders],
  );
  const lead =
    best.length < customers.length
      ? `The best ${count(best.length)} of ${count(customers.length)} bring ${percent(share || 0)} of known customers' ${noun}.`
      : `All known customers, by ${noun}.`;
  return (
    <Panel
      title="Most valuable customers"
      span={8}
      note={`${lead} Click one to open it. ${dailyNote(selection) ?? ''}`}
      sheet={table}
    >
      <Chart label={`Customers by ${noun}`} height={340} option={option} onPick={open} />
    </Panel>
  );
}

export function Pareto({ customers }: { customers: readonly Customer[] }): VNode | null {
  const { selection, format } = useView();
  const points = paretoOf(customers, selection.basis);
  const noun = basisNoun(selection, format);
  const mark = points.find(({ salesShare }) => salesShare >= 0.8);
  if (!mark) return null;
  const describe = (point: typeof mark): string =>
    `The best ${wholePercent(point.customerShare)} of customers bring ${wholePercent(point.salesShare)} of their ${noun}.`;
  const curve = [{ customers: 0, customerShare: 0, salesShare: 0 }, ...points];
  const option = {
    xAxis: valueAxis(wholePercent, { name: 'Customers, the best first', max: 1, interval: 0.2 }),
    yAxis: valueAxis(wholePercent, { max: 1, interval: 0.2 }),
    tooltip: tipAt('axis', (index) => tip(describe(curve[index]!))),
    series: {
      type: 'line',
      data: curve.map((point) => ({
        value: [point.customerShare, point.salesShare],
        symbol: point === mark ? 'circle' : 'none',
      })),
      symbolSize: 11,
      color: colour('blue'),
      areaStyle: { opacity: 0.12 },
    },
  };
  const table = sheet(
    points,
    ['Best customers', 'count', (point) => point.customers],
    ['Share of customers', 'share', (point) => point.customerShare],
    [`Share of ${noun}`, 'share', (point) => point.salesShare],
  );
  return (
    <Panel title="Pareto curve" span={4} note={`${describe(mark)} ${dailyNote(selection) ?? ''}`} sheet={table}>
      <Chart label="Pareto curve" option={option} />
    </Panel>
  );
}
