import type { Settings } from '../../../config/schema.js';
import { clutterReason } from '../../../sources/clutter-rows.js';
import { traitsOf } from '../../../sources/columns.js';
import type { Feed, Kind, Traits } from '../../../sources/feed.js';
import { layoutNamed } from '../../../sources/layouts/index.js';
import { asCode, asCount, asLabel, asMeasure, UNITS } from '../../../sources/values/attributes.js';
import { asMoney, asQuantity, asRate, type NumberForm, numeral } from '../../../sources/values/numbers.js';
import { asId, asText, asValue, isMangledId, rewritten } from '../../../sources/values/text.js';
import { asTime, asUsualTime } from '../../../sources/values/times.js';
import type { Reading } from '../../run/sources.js';
import type { Macros } from './macros.js';
import { mappedValue } from './value-maps.js';

export const MONEY = 'DECIMAL(18, 4)';
export const SHARE = 'DECIMAL(16, 10)';
export const MEASURE = 'DECIMAL(18, 8)';

/** A reason to quarantine a row. With a `field`, it applies to files that have it, and the reject shows its text. */
export interface Fault {
  readonly reason: string;
  readonly when: string;
  readonly field?: string;
}

/** Builds a DuckDB expression from one for a cell's text. */
export type Reader = (text: string) => string;

/** Units in which goods are priced. `350 g` is left unread, since its price is more likely for a kilogram. */
const UNIT_AFTER_MEASURE = String.raw`(?i)\s*(kgs?|lbs?|oz|m|l|ltr)\.?\s*$`;

/** Writes the SQL that reads the cells of files with one reading, from a relation named `bronze`. */
export class Cells {
  readonly feed: Feed;
  readonly traits: Traits;

  constructor(
    readonly reading: Reading,
    readonly settings: Settings,
    private readonly macros: Macros,
  ) {
    this.feed = layoutNamed(reading.columns.layout).feed;
    this.traits = traitsOf(reading.columns);
  }

  /** Whether the files have any of these fields. */
  has(...fields: readonly string[]): boolean {
    return fields.some((field) => field in this.reading.columns.fields);
  }

  /** Applies a reader to an expression, through a macro with this name. */
  call(macro: string, reader: Reader, text: string): string {
    return this.macros.call(macro, reader, text);
  }

  /** Applies a reader to a field. A field that the files lack is a constant null, which costs nothing to plan or to run. */
  read(field: string, type: string, macro: string, reader: Reader): string {
    return this.has(field) ? this.call(macro, reader, `bronze.${field}`) : `CAST(NULL AS ${type})`;
  }

  /** A field's value, read by its kind. */
  typed(field: string): string {
    const kind = this.feed.fields[field]?.kind ?? 'text';
    const [type, reader] = this.readerOf(kind, this.formOf(field));
    const isMapped = field === 'customer_id' || field in this.settings.valueMaps;
    return isMapped
      ? this.read(field, type, `read_${field}`, (text) =>
          mappedValue(reader(text), field, kind, this.settings.valueMaps),
        )
      : this.read(field, type, `read_${kind}`, reader);
  }

  /** The exact amount in a field of quantities, where that is a weight or a length. It is null for a whole number. */
  measure(field: string): string {
    const form = this.formOf(field);
    if (form.isUsual) return `CAST(NULL AS ${MEASURE})`;
    return this.read(field, MEASURE, 'read_measure', (text) => {
      const amount = numeral(rewritten(text, [[UNIT_AFTER_MEASURE, '']]), form);
      return `CASE WHEN ${asQuantity(text, form)} IS NULL AND NOT contains(${text}, '%') THEN TRY_CAST(${amount} AS ${MEASURE}) END`;
    });
  }

  formOf(field: string): NumberForm {
    const mark = this.traits.decimalMarks?.[field] ?? this.reading.conventions.decimalMark;
    return { mark, isUsual: this.reading.isUsual.number };
  }

  rate(text: string, form: NumberForm): string {
    return asRate(text, form, this.reading.conventions.discountAs === 'fraction' ? 'fraction' : 'percent');
  }

  /** A select list of every field by its kind, the text of each as `written_<field>`, and bronze's own columns. */
  selectList(): string {
    const fields = Object.keys(this.feed.fields);
    return [
      '_file_id, _line, _fault, _raw, _rescued',
      ...fields.map((field) => `${this.typed(field)} AS ${field}`),
      ...fields.filter((field) => this.has(field)).map((field) => `bronze.${field} AS written_${field}`),
    ].join(',\n');
  }

  /** A condition for a field whose cell holds something other than a blank or a word for "none". */
  isWritten(field: string): string {
    return this.has(field) ? `${this.call('read_value', asValue, `written_${field}`)} IS NOT NULL` : 'false';
  }

  /** The field has text, and `value`, by default the field's own, could not be read from it. */
  unreadable(reason: string, field: string, value: string = field): Fault {
    return { reason, field, when: `${value} IS NULL AND ${this.isWritten(field)}` };
  }

  /** A select list of the flags that `mangled` tests. They are computed beside the scan, once for each distinct value. */
  mangledFlags(): string {
    const ids = Object.keys(this.feed.fields).filter((field) => this.feed.fields[field]?.kind === 'id');
    return (
      ids
        .map((field) => `${this.read(field, 'BOOLEAN', 'is_mangled', isMangledId)} AS is_mangled_${field}`)
        .join(', ') || 'NULL AS no_ids'
    );
  }

  /** A spreadsheet has rounded the id in this field. */
  mangled(field: string): Fault {
    return { reason: `bad_${field}`, field, when: `is_mangled_${field}` };
  }

  /** A query that adds `fault`, the first that applies, and `value`, the text at fault, to rows with the select list. */
  withFaults(rows: string, faults: readonly Fault[]): string {
    const possible = faults.filter(({ field }) => field === undefined || this.has(field));
    const reasons = possible.map(({ when, reason }) => `WHEN ${when} THEN '${reason}'`);
    const values = possible.map(({ when, field }) => `WHEN ${when} THEN ${field ? `written_${field}` : 'NULL'}`);
    const clutter = clutterReason(this.reading.columns, (field) => `written_${field}`);
    return `
      SELECT
        *,
        CASE WHEN first_fault IS NOT NULL THEN coalesce(${clutter}, first_fault) END AS fault,
        CASE WHEN first_fault IS NULL THEN NULL WHEN _fault IS NOT NULL THEN _raw ${values.join('\n')} END AS value
      FROM (SELECT *, CASE WHEN _fault IS NOT NULL THEN _fault ${reasons.join('\n')} END AS first_fault FROM ${rows})`;
  }

  private readerOf(kind: Kind, form: NumberForm): [type: string, reader: Reader] {
    const { conventions, isUsual, timeZone } = this.reading;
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
        return ['DOUBLE', (text) => asMeasure(text, UNITS[kind])];
      case 'count':
        return ['BIGINT', asCount];
      case 'factor':
        return [MEASURE, (text) => `TRY_CAST(${numeral(text, form)} AS ${MEASURE})`];
      case 'quantity':
        return ['BIGINT', (text) => asQuantity(text, form)];
      case 'amount':
      case 'discount':
        return [MONEY, (text) => asMoney(text, form)];
      case 'rate':
        return [SHARE, (text) => this.rate(text, form)];
      case 'time':
        return ['TIMESTAMP', (text) => time(text, conventions.dateOrder, timeZone)];
    }
  }
}
