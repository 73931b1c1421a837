import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useView } from '../view.js';
import { download, type Sheet, withoutMoney } from './sheet.js';
import { searched, Table } from './table.js';

interface PanelProps<Row> {
  readonly title: string;
  /** The width, in twelfths of a wide page. Panels grow to fill their row. */
  readonly span?: number;
  readonly note?: string | false | undefined;
  readonly sheet?: Sheet<Row>;
  readonly tools?: ComponentChildren;
  /** Shown above both the chart and the table. */
  readonly controls?: ComponentChildren;
  /** The chart. A panel without one shows its sheet as a table that can be searched. */
  readonly children?: ComponentChildren;
}

/** Every chart has a table behind it, for keyboards, screen readers and spreadsheets. */
export function Panel<Row>({ title, span = 12, note, sheet, tools, controls, children }: PanelProps<Row>): VNode {
  const { currency, selection } = useView();
  const [isTable, setTable] = useState(false);
  const [search, setSearch] = useState('');
  const table = sheet && searched(selection.hasPrices ? sheet : withoutMoney(sheet), search);
  return (
    <section class="panel" style={{ '--span': span }} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <div class="tools">
          {tools}
          {sheet && !children && (sheet.rows.length > 12 || search) && (
            <input
              type="search"
              placeholder="Search"
              aria-label={`Search ${title}`}
              value={search}
              onInput={({ currentTarget }) => setSearch(currentTarget.value)}
            />
          )}
          {table && children && (
            <button type="button" class="quiet" aria-pressed={isTable} onClick={() => setTable(!isTable)}>
              Table
            </button>
          )}
          {table && (
            <button
              type="button"
              class="quiet"
              aria-label={`Download ${title} as CSV`}
              onClick={() => download(title, table, currency)}
            >
              CSV
            </button>
          )}
        </div>
        {note && <p class="note">{note}</p>}
      </header>
      {controls}
      {table && (isTable || !children) ? <Table sheet={table} label={title} /> : children}
    </section>
  );
}

/** Replaces a panel that the data cannot fill. The styles move it to the foot of the page. */
export function LeftOut({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <p class="left-out">
      <b>{title}:</b> {children}
    </p>
  );
}

interface SwitchProps<Option extends string> {
  readonly label: string;
  readonly options: Readonly<Partial<Record<Option, string>>>;
  readonly value: Option;
  onChange(value: NoInfer<Option>): void;
}

export function Switch<Option extends string>({ label, options, value, onChange }: SwitchProps<Option>): VNode {
  return (
    <fieldset class="switch" aria-label={label}>
      {(Object.keys(options) as Option[]).map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {options[option]}
        </button>
      ))}
    </fieldset>
  );
}
