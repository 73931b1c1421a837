import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { monthLeaders } from '../../figures/month-leaders.js';
import { nameAmong } from '../../figures/products.js';
import { Name } from '../parts/links.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { basisNote, useView } from '../view.js';

const SHOWN_MONTHS = 4;

export function MonthLeaders(): VNode {
  const { selection, format } = useView();
  const [latest, setLatest] = useState('');
  const months = monthLeaders(selection);
  const start = Math.max(
    months.findIndex(({ label }) => label === latest),
    0,
  );
  const table = sheet(
    months.flatMap(({ label, isPartial, leaders }) =>
      leaders.map((leader, place) => ({ ...leader, label, isPartial, place })),
    ),
    ['Month', 'code', (row) => `${row.label}${row.isPartial ? ' (partial)' : ''}`],
    ['Rank', 'count', (row) => row.place + 1],
    ['SKU', 'code', (row) => row.sku],
    ['Product', 'text', (row) => row.name, ({ sku }) => ({ sku })],
    [selection.filter.isNet ? format.netName : format.name, format.kind, (row) => row.sales],
  );
  const tools = months.length > SHOWN_MONTHS && (
    <select
      aria-label="The latest month to show"
      value={months[start]!.label}
      onChange={({ currentTarget }) => setLatest(currentTarget.value)}
    >
      {months.map(({ label }) => (
        <option key={label}>{label}</option>
      ))}
    </select>
  );
  return (
    <Panel
      title="Top ten of each month"
      note={`By ${format.noun}. ${basisNote(selection)}`}
      sheet={table}
      tools={tools}
    >
      <div class="columns">
        {months.slice(start, start + SHOWN_MONTHS).map(({ label, isPartial, leaders }) => (
          <div key={label}>
            <h3>
              {label} {isPartial && <span class="tag">partial</span>}
            </h3>
            <ol class="leaders">
              {leaders.map(({ sku, name, sales }) => (
                <li key={sku}>
                  <span>
                    <Name to={{ sku }}>{nameAmong(leaders, { sku, name })}</Name>
                  </span>
                  <b>{format.short(sales)}</b>
                </li>
              ))}
            </ol>
          </div>
        ))}
      </div>
    </Panel>
  );
}
