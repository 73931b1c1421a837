import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { total } from '../../figures/aggregate.js';
import { count } from '../../figures/format.js';
import { useView } from '../view.js';
import { Name } from './links.js';
import { isText, type Sheet, shown, type Value } from './sheet.js';

const FIRST_ROWS = 12;
const MORE_ROWS = 50;
/** How many figures fit side by side on a phone. A text takes the room of two. */
const PHONE_COLUMNS = 4;
const collator = new Intl.Collator('en', { numeric: true });

function compareValues(a: Value, b: Value): number {
  if (a == null || b == null) return Number(a != null) - Number(b != null);
  return typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
}

/** Returns a test of whether a text contains every word of a search, in any case. */
export function matcherOf(search: string): (text: string) => boolean {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}

/** Keeps the rows whose text fields contain every word of the search. */
export function searched<Row>({ rows, fields }: Sheet<Row>, search: string): Sheet<Row> {
  if (search.trim() === '') return { rows, fields };
  const matches = matcherOf(search);
  const texts = fields.filter(({ kind }) => isText(kind));
  return { fields, rows: rows.filter((row) => matches(texts.map(({ of }) => of(row) ?? '').join(' '))) };
}

export function Table<Row>({ sheet: { rows, fields }, label }: { sheet: Sheet<Row>; label: string }): VNode {
  const view = useView();
  const [order, setOrder] = useState<{ label: string; sign: number }>();
  const [limit, setLimit] = useState(FIRST_ROWS);
  const sorted = useMemo(() => {
    const field = fields.find((field) => field.label === order?.label);
    return field && order ? rows.toSorted((a, b) => order.sign * compareValues(field.of(a), field.of(b))) : rows;
  }, [rows, order]);
  if (rows.length === 0) return <p class="muted">No row matches.</p>;
  const isWide = total(fields.map(({ kind }) => (kind === 'text' ? 2 : 1))) > PHONE_COLUMNS;
  return (
    <>
      <div class="scroll">
        <table class={isWide ? 'sheet is-wide' : 'sheet'} aria-label={label}>
          <thead>
            <tr>
              {fields.map(({ label, kind }) => {
                const sign = order?.label === label ? order.sign : 0;
                return (
                  <th
                    key={label}
                    class={kind}
                    scope="col"
                    aria-sort={sign === 0 ? undefined : sign > 0 ? 'ascending' : 'descending'}
                  >
                    <button type="button" onClick={() => setOrder({ label, sign: -sign || (isText(kind) ? 1 : -1) })}>
                      {label}
                    </button>
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {sorted.slice(0, limit).map((row, index) => (
              <tr key={index}>
                {fields.map(({ label, kind, of, subjectOf }) => (
                  <td key={label} class={kind} data-label={label}>
                    <Name to={subjectOf?.(row)}>{shown(kind, of(row), view)}</Name>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > limit && (
        <p class="more">
          {count(limit)} of {count(rows.length)} rows
          <button type="button" onClick={() => setLimit(limit + MORE_ROWS)}>
            Show more
          </button>
        </p>
      )}
    </>
  );
}
