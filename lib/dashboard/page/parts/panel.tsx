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
  /** What the CSV holds, where that is more than the table shows. */
  readonly fullSheet?: Sheet<Row>;
  readonly tools?: ComponentChildren;
  /** Shown above both the chart and the table. */
  readonly controls?: ComponentChildren;
  /** The chart. A panel without one shows its sheet as a table that can be searched. */
  readonly children?: ComponentChildren;
}

/** Every chart has a table behind it, for keyboards, screen readers and spreadsheets. */
export function Panel<Row>(props: PanelProps<Row>): VNode {
  const { title, span = 12, note, sheet, fullSheet, tools, controls, children } = props;
  const { currency, selection } = useView();
  const [isTable, setTable] = useState(false);
  const [search, setSearch] = useState('');
  const priced = (some: Sheet<Row>): Sheet<Row> => (selection.hasPrices ? some : withoutMoney(some));
  const table = sheet && searched(priced(sheet), search);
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
              onClick={() => download(title, fullSheet ? priced({ ...fullSheet, rows: table.rows }) : table, currency)}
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

/** A browser may end a line between a sign and a currency symbol, which would turn a fall into a plain amount. */
function withUnbrokenAmounts(sentence: string): ComponentChildren {
  return sentence.split(/(\([+−][^)]{1,24}\))/).map((part, at) =>
    at % 2 === 0 ? (
      part
    ) : (
      <span key={at} class="amount">
        {part}
      </span>
    ),
  );
}

export function Findings({
  title,
  span,
  findings,
}: {
  title: string;
  span: number;
  findings: readonly ComponentChildren[];
}): VNode | null {
  if (findings.length === 0) return null;
  return (
    <Panel title={title} span={span}>
      <ul class="findings">
        {findings.map((finding, index) => (
          <li key={index}>{typeof finding === 'string' ? withUnbrokenAmounts(finding) : finding}</li>
        ))}
      </ul>
    </Panel>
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
