import type { VNode } from 'preact';
import { MONTHS, WEEKDAYS } from '../../figures/calendar.js';
import { count, counted, shortCount } from '../../figures/format.js';
import { seasonsOf, type TrendPoint, type Week } from '../../figures/time.js';
import { barSeries, Chart, labelAxis, tip, tipAt, valueAxis } from '../parts/chart.js';
import { heat } from '../parts/heat.js';
import { LeftOut, Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { dailyNote, useView } from '../view.js';

export function Seasons({ months }: { months: readonly TrendPoint[] }): VNode {
  const { format } = useView();
  const seasons = seasonsOf(months);
  const title = 'Through the year';
  if (seasons.length < 3) return <LeftOut title={title}>three whole months of sales would show the seasons.</LeftOut>;
  const option = {
    xAxis: labelAxis(seasons.map(({ month }) => MONTHS[month]!.slice(0, 3))),
    yAxis: valueAxis(format.short),
    tooltip: tipAt('axis', (index) => {
      const { month, averageSales, years } = seasons[index]!;
      return tip(MONTHS[month], `${format.full(averageSales)} on average, over ${counted(years, 'year')}`);
    }),
    series: barSeries(seasons.map((season) => season.averageSales)),
  };
  const table = sheet(
    seasons,
    ['Month', 'code', (season) => MONTHS[season.month]],
    [`Average ${format.noun}`, format.kind, (season) => season.averageSales],
    ['Years', 'count', (season) => season.years],
  );
  return (
    <Panel
      title={title}
      span={5}
      note={`Average ${format.noun} of each month. Partial months are left out.`}
      sheet={table}
    >
      <Chart label={title} height={220} option={option} />
    </Panel>
  );
}

const TITLE = 'Through the week';

export function Weekdays({ week: { days, hours } }: { week: Week }): VNode | null {
  const { selection } = useView();
  if (days.every((orders) => orders === 0)) return null;
  if (hours) return <Hours hours={hours} />;
  const option = {
    xAxis: labelAxis(WEEKDAYS.map((day) => day.slice(0, 3))),
    yAxis: valueAxis(shortCount, { minInterval: 1 }),
    tooltip: tipAt('axis', (day) => tip(WEEKDAYS[day], counted(days[day]!, 'order'))),
    series: barSeries(days),
  };
  const table = sheet(
    [...days.keys()],
    ['Weekday', 'code', (day) => WEEKDAYS[day]],
    ['Orders', 'count', (day) => days[day]],
  );
  return (
    <>
      <Panel title={TITLE} span={7} note={`Orders by weekday. ${dailyNote(selection) ?? ''}`} sheet={table}>
        <Chart label={TITLE} height={220} option={option} />
      </Panel>
      <LeftOut title="Orders by hour">a time of day in the date column would fill it.</LeftOut>
    </>
  );
}

function Hours({ hours }: { hours: readonly (readonly number[])[] }): VNode {
  const { selection } = useView();
  const slots = hours
    .flatMap((orders, day) => orders.map((orders, hour) => ({ day, hour, orders })))
    .filter(({ orders }) => orders > 0);
  // The grid always covers the hours from 8 to 18, and any others that have orders.
  const first = Math.min(...slots.map(({ hour }) => hour), 8);
  const last = Math.max(...slots.map(({ hour }) => hour), 18);
  const open = Array.from({ length: last - first + 1 }, (_, step) => first + step);
  const most = Math.max(...slots.map(({ orders }) => orders));
  const table = sheet(
    slots,
    ['Weekday', 'code', (slot) => WEEKDAYS[slot.day]],
    ['Hour', 'line', (slot) => slot.hour],
    ['Orders', 'count', (slot) => slot.orders],
  );
  return (
    <Panel
      title={TITLE}
      span={7}
      note={`Orders by weekday and hour; the busiest has ${count(most)}. ${dailyNote(selection) ?? ''}`}
      sheet={table}
    >
      <div
        class="hours"
        style={{ '--hours': open.length }}
        role="img"
        aria-label="Orders by weekday and hour. The Table button gives the figures."
      >
        {hours.map((orders, day) => [
          <span key={day}>{WEEKDAYS[day]!.slice(0, 3)}</span>,
          open.map((hour) => (
            <i
              key={hour}
              class={heat(orders[hour]! / most)}
              title={`${WEEKDAYS[day]} at ${hour}:00: ${counted(orders[hour]!, 'order')}`}
            />
          )),
        ])}
        <span />
        {open.map((hour) => (
          <small key={hour}>{hour % (open.length > 16 ? 3 : 2) === 0 && `${hour}h`}</small>
        ))}
      </div>
    </Panel>
  );
}
