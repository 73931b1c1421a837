import type { Settings } from '../../config/schema.js';
import { literal } from '../../lake/sql.js';
import { clutterReason } from '../../sources/clutter-rows.js';
import type { Kind, Layout } from '../../sources/feed.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { asCode, asCount, asLabel, asMeasure, UNITS } from '../../sources/values/attributes.js';
import { asMoney, asQuantity, asRate, type NumberForm, numeral } from '../../sources/values/numbers.js';
import { asId, asText, asValue, isMangledId, letting } from '../../sources/values/text.js';
import { asTime, asUsualTime } from '../../sources/values/times.js';
import type { Source } from '../run/sources.js';

export const MONEY = 'DECIMAL(18, 4)';
export const SHARE = 'DECIMAL(16, 10)';

/** A reason to quarantine a row. With a `field`, it applies to files that have it, and the reject shows its text. */
export interface Fault {
  readonly reason: string;
  readonly when: string;
  readonly field?: string;
}

export type CellSettings = Pick<Settings, 'timeZone' | 'valueMaps'>;

/** Writes the SQL that reads the cells of one kind of file, from a relation named `bronze`. */
export class Cells {
  readonly layout: Layout;
  readonly form: NumberForm;

  constructor(
    readonly source: Source,
    private readonly settings: CellSettings,
  ) {
    this.layout = layoutNamed(source.columns.layout);
    this.form = { mark: source.conventions.decimalMark, isUsual: source.isUsual.number };
  }

  has(field: string): boolean {
    return field in this.source.columns.fields;
  }

  /** A field that the file lacks is a constant, and costs nothing to plan or to run. */
  read(field: string, type: string, reader: (cell: string) => string): string {
    return this.has(field) ? reader(`bronze.${field}`) : `CAST(NULL AS ${type})`;
  }

  rate(cell: string): string {
    return asRate(cell, this.form, this.source.conventions.discountAs === 'fraction' ? 'fraction' : 'percent');
  }

  /** A select list of every field by its kind, its text as `written_<field>`, and what `verdict` needs. */
  selectList(): string {
    const typed = Object.entries(this.layout.feed.fields).flatMap(([field, { kind }]) => [
      `${this.mapped(field, this.read(field, ...this.readerOf(kind)))} AS ${field}`,
      ...(kind === 'id' ? [`${this.read(field, 'BOOLEAN', isMangledId)} AS is_mangled_${field}`] : []),
      `${this.read(field, 'VARCHAR', String)} AS written_${field}`,
    ]);
    return ['_file_id', '_line', '_fault', '_raw', '_rescued', ...typed].join(', ');
  }

  /** The field has text, and `value`, by default the field's own, could not be read from it. */
  unreadable(reason: string, field: string, value: string = field): Fault {
    return { reason, field, when: `${value} IS NULL AND ${asValue(`written_${field}`)} IS NOT NULL` };
  }

  mangled(reason: string, field: string): Fault {
    return { reason, field, when: `is_mangled_${field}` };
  }

  /** Adds `fault`, the first that applies, and `value`, the text at fault, to rows that have the select list. */
  verdict(rows: string, faults: readonly Fault[]): string {
    const possible = faults.filter(({ field }) => field === undefined || this.has(field));
    const first = (malformed: string, result: (fault: Fault) => string): string =>
      `CASE WHEN _fault IS NOT NULL THEN ${malformed} ${possible.map((fault) => `WHEN ${fault.when} THEN ${result(fault)}`).join(' ')} END`;
    const clutter = clutterReason(this.source.columns, (field) => `written_${field}`);
    return `
      SELECT
        *,
        CASE WHEN first_fault IS NOT NULL THEN coalesce(${clutter}, first_fault) END AS fault,
        CASE WHEN first_fault IS NOT NULL THEN ${first('_raw', ({ field }) => (field ? `written_${field}` : 'NULL'))} END AS value
      FROM (SELECT *, ${first('_fault', ({ reason }) => `'${reason}'`)} AS first_fault FROM (${rows}))`;
  }

  private mapped(field: string, value: string): string {
    const pairs = Object.entries(this.settings.valueMaps[field] ?? {});
    if (pairs.length === 0 || !this.has(field)) return value;
    const isUpper = this.layout.feed.fields[field]?.kind !== 'text';
    const cases = pairs.map(
      ([from, to]) => `WHEN upper(${literal(from.trim())}) THEN ${literal(isUpper ? to.toUpperCase() : to)}`,
    );
    return letting('cell', value, `CASE upper(cell) ${cases.join(' ')} ELSE cell END`);
  }

  private readerOf(kind: Kind): [type: string, reader: (cell: string) => string] {
    const { conventions, isUsual } = this.source;
    const time = isUsual.time ? asUsualTime : asTime;
    switch (kind) {
      case 'id':
        return ['VARCHAR', asId];
      case 'text':
        return ['VARCHAR', asText];
      case 'label':
        return ['VARCHAR', asLabel];
      case 'code':
        return ['VARCHAR', asCode];
      case 'grams':
      case 'centimetres':
        return ['DOUBLE', (cell) => asMeasure(cell, UNITS[kind])];
      case 'count':
        return ['BIGINT', asCount];
      case 'factor':
        return ['DECIMAL(18, 8)', (cell) => `TRY_CAST(${numeral(cell, this.form)} AS DECIMAL(18, 8))`];
      case 'quantity':
        return ['BIGINT', (cell) => asQuantity(cell, this.form)];
      case 'amount':
      case 'discount':
        return [MONEY, (cell) => asMoney(cell, this.form)];
      case 'rate':
        return [SHARE, (cell) => this.rate(cell)];
      case 'time':
        return ['TIMESTAMP', (cell) => time(cell, conventions.dateOrder, this.settings.timeZone)];
    }
  }
}
