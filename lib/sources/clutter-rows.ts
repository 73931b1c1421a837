import { TOTALS } from '../formats/totals-label.js';
import { literal } from '../lake/sql.js';
import type { Columns } from './columns.js';
import { layoutNamed } from './layouts/index.js';
import { requiredGroups } from './required-fields.js';
import type { Sample } from './sample.js';
import { trimmed } from './values/text.js';

/**
 * A DuckDB expression for why an unreadable bronze row is not data at all: `repeated_header` or `totals_row`. Null for
 * any other.
 *
 * @param cell Gives the expression for a field's text.
 */
export function clutterReason(columns: Columns, cell: (field: string) => string): string {
  const { feed } = layoutNamed(columns.layout);
  const needed = requiredGroups(columns).flat();
  const isHeader = needed.map(
    (field) =>
      `lower(${trimmed(cell(field))}) = ${literal(columns.names[columns.fields[field] ?? 0]?.toLowerCase() ?? '')}`,
  );
  const labels = [...needed.map(cell), '_raw'].map(
    (text) => String.raw`regexp_matches(${text}, '(?i)^\W*(${TOTALS})\b')`,
  );
  const inRescued = String.raw`regexp_matches(_rescued, '(?i)":"\W*(${TOTALS})\W*"')`;
  const isUndated =
    feed.datedBy && feed.datedBy in columns.fields
      ? String.raw`NOT regexp_matches(coalesce(${cell(feed.datedBy)}, ''), '\d')`
      : 'true';
  return `CASE
    WHEN ${isHeader.join(' AND ')} THEN 'repeated_header'
    WHEN ${isUndated} AND (${[...labels, inRescued].join(' OR ')}) THEN 'totals_row'
  END`;
}

const TOTALS_LABEL = new RegExp(String.raw`^\W*(${TOTALS})\W*$`, 'i');

/** A sample without its repeated headers and totals rows, which would blur the types of its columns. */
export function withoutClutter(sample: Sample, header: readonly string[]): Sample {
  const isHeader = (row: readonly string[]): boolean => row.every((cell, at) => cell.trim() === header[at]?.trim());
  const isTotals = (row: readonly string[]): boolean =>
    row.includes('') && TOTALS_LABEL.test(row.find((cell) => /\p{L}/u.test(cell)) ?? '');
  return sample.filter((row) => !isHeader(row) && !isTotals(row));
}
