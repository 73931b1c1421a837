import type { VNode } from 'preact';
import { monthLabel } from '../../figures/calendar.js';
import { cohortsOf } from '../../figures/customers.js';
import { count, wholePercent } from '../../figures/format.js';
import { heat } from '../parts/heat.js';
import { LeftOut, Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

const SHOWN_COHORTS = 48;
const SHOWN_MONTHS = 12;

export function Cohorts(): VNode {
  const cohorts = cohortsOf(useView().selection).filter(({ later }) => later.length > 0);
  const title = 'Who comes back';
  if (cohorts.length === 0)
    return <LeftOut title={title}>it needs new customers within these dates, and a later month.</LeftOut>;
  const shown = cohorts.slice(-SHOWN_COHORTS);
  const steps = Array.from({ length: Math.min(shown[0]!.later.length, SHOWN_MONTHS) }, (_, step) => step);
  const most = Math.max(
    ...shown.flatMap(({ size, later }) => later.slice(0, SHOWN_MONTHS).map(({ customers }) => customers / size)),
  );
  const table = sheet(
    cohorts.flatMap(({ month, size, later }) => later.map((cell, step) => ({ ...cell, month, size, step }))),
    ['First order in', 'code', (cell) => monthLabel(cell.month)],
    ['New customers', 'count', (cell) => cell.size],
    ['Months later', 'count', (cell) => cell.step + 1],
    ['Bought again', 'count', (cell) => cell.customers],
    ['Share', 'share', (cell) => cell.customers / cell.size],
    ['Month', 'code', (cell) => (cell.isPartial ? 'Partial' : 'Whole')],
  );
  const note =
    "The share of each month's new customers who bought again so many months later. In the first month of the sales, everyone counts as new. The dates choose the rows; the other filters do not apply.";
  const hasPartial = shown.some(({ later }) => later.slice(0, SHOWN_MONTHS).some(({ isPartial }) => isPartial));
  return (
    <Panel title={title} span={8} note={hasPartial ? `${note} * marks a partial month.` : note} sheet={table}>
      <div class="scroll">
        <table class="cohorts">
          <thead>
            <tr>
              <th scope="col">First order</th>
              <th scope="col">New</th>
              {steps.map((step) => (
                <th key={step} scope="col">
                  +{step + 1}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ month, size, later }) => (
              <tr key={month}>
                <th scope="row">{monthLabel(month)}</th>
                <td>{count(size)}</td>
                {later.slice(0, SHOWN_MONTHS).map(({ customers, isPartial }, step) => (
                  <td key={step} class={heat(customers / size / most)} title={`${count(customers)} of ${count(size)}`}>
                    {wholePercent(customers / size)}
                    {isPartial && '*'}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}
