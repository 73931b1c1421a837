import { csvText } from '../../../common/text.js';
import type { Dashboard } from '../../data.js';
import { count, decimal, ratio, type SalesFormat, tablePercent } from '../../figures/format.js';
import type { View } from '../view.js';
import type { Subject } from './links.js';

/** A panel's figures as rows, to show as a table and to download. */
export interface Sheet<Row> {
  readonly rows: readonly Row[];
  readonly fields: readonly Field<Row>[];
}

/** `code` is text that does not wrap, and `line` is a number without thousands separators. */
type Kind = 'text' | 'code' | 'count' | 'money' | 'share' | 'ratio' | 'line';
export type Value = string | number | null | undefined;

export interface Field<Row> {
  readonly label: string;
  readonly kind: Kind;
  of(row: Row): Value;
  /** What the cell links to. */
  readonly subjectOf?: ((row: Row) => Subject) | undefined;
}

type Spec<Row> = readonly [label: string, kind: Kind, of: (row: Row) => Value, subjectOf?: Field<Row>['subjectOf']];

/** A field that is false, or that no row has a value for, is left out. */
export function sheet<Row>(rows: readonly Row[], ...specs: readonly (Spec<Row> | false)[]): Sheet<Row> {
  const fields = specs
    .filter((spec) => spec !== false)
    .map(([label, kind, of, subjectOf]) => ({ label, kind, of, subjectOf }));
  return { rows, fields: fields.filter(({ of }) => rows.length === 0 || rows.some((row) => of(row) != null)) };
}

/** The fields for sales before and after returns. */
export function salesFields(format: SalesFormat): Spec<{ sales: number; netSales?: number | undefined }>[] {
  return [
    [format.name, format.kind, (row) => row.sales],
    [format.netName, format.kind, (row) => row.netSales],
  ];
}

/** The fields for a product's SKU, and for its name as a link. */
export function productFields<Row>({ names, productNames }: Dashboard, indexOf: (row: Row) => number): Spec<Row>[] {
  const skuOf = (row: Row): string => names.product[indexOf(row)]!;
  return [
    ['SKU', 'code', skuOf],
    ['Product', 'text', (row) => productNames[indexOf(row)], (row) => ({ sku: skuOf(row) })],
  ];
}

export function withoutMoney<Row>({ rows, fields }: Sheet<Row>): Sheet<Row> {
  return { rows, fields: fields.filter(({ kind }) => kind !== 'money') };
}

export const isText = (kind: Kind): boolean => kind === 'text' || kind === 'code';

export function shown(kind: Kind, value: Value, { format }: View): string {
  if (typeof value !== 'number') return value ?? '';
  if (kind === 'money') return format.full(value);
  if (kind === 'share') return tablePercent(value);
  if (kind === 'ratio') return ratio(value);
  return kind === 'count' ? count(value) : String(value);
}

/** Money is written with all four decimals, and a last column gives its currency. */
function csvOf<Row>({ rows, fields }: Sheet<Row>, currency: string): string {
  const cell = (kind: Kind, value: Value): string => {
    if (typeof value === 'string') return csvText(value);
    return value == null ? '' : kind === 'money' ? decimal(value) : String(value);
  };
  const hasMoney = fields.some(({ kind }) => kind === 'money');
  const all: readonly Field<Row>[] = hasMoney
    ? [...fields, { label: 'Currency', kind: 'code', of: () => currency }]
    : fields;
  const lines = [
    all.map(({ label }) => csvText(label)),
    ...rows.map((row) => all.map(({ kind, of }) => cell(kind, of(row)))),
  ];
  return lines.map((line) => `${line.join(',')}\r\n`).join('');
}

export function download<Row>(title: string, table: Sheet<Row>, currency: string): void {
  const link = document.createElement('a');
  // The byte order mark tells Excel that the file is UTF-8.
  link.href = URL.createObjectURL(new Blob(['\uFEFF', csvOf(table, currency)], { type: 'text/csv' }));
  link.download = `${title.toLowerCase().replace(/\W+/g, '-')}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
