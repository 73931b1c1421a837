import type { Settings } from '../../config/schema.js';
import { range } from '../../lake/documents.js';
import { type Month, monthFromLabel, monthLabel } from '../../lake/months.js';
import { filesHolding, rowsIn, type SourceFile } from './sources.js';

/** What one step of silver builds. */
export interface Slice {
  /** The undated rows, whose month is null, have a step of their own. */
  readonly months: readonly Month[];
  /** Set where the month is too large for one step. The step then takes the orders whose number hashes to `index`. */
  readonly bucket?: { readonly index: number; readonly of: number };
}

/** While it is built, a row takes about a quarter of this. The rest is for sorting and writing. */
const BYTES_A_ROW = 1024;

/**
 * Joins small months and splits large ones, so that no step holds many more rows than the setting allows.
 *
 * @param rowsElsewhere The rows that a month's orders have in other months, which its step reads too.
 */
export function slicesOf(
  labels: readonly string[],
  files: readonly SourceFile[],
  rowsElsewhere: readonly { readonly month: Month; readonly rows: number }[],
  settings: Settings,
): Slice[] {
  const maxRows = Math.min(settings.silverBatchRows, ((settings.memoryMiB ?? Infinity) * 2 ** 20) / BYTES_A_ROW);
  const slices: Slice[] = [];
  let open: { months: Month[]; rows: number } | undefined;
  for (const month of [...new Set(labels)].sort().map(monthFromLabel)) {
    const linkedRows = rowsElsewhere.find((linked) => linked.month === month)?.rows ?? 0;
    const rows = filesHolding(files, [month]).reduce((sum, file) => sum + rowsIn(file, monthLabel(month)), linkedRows);
    if (rows > maxRows) {
      const of = Math.ceil(rows / maxRows);
      slices.push(...range(of).map((index) => ({ months: [month], bucket: { index, of } })));
    } else if (open && month !== null && open.rows + rows <= maxRows) {
      open.months.push(month);
      open.rows += rows;
    } else {
      open = { months: [month], rows };
      slices.push({ months: open.months });
    }
  }
  return slices;
}

export function monthsOf(slices: readonly Slice[]): Month[] {
  return [...new Set(slices.flatMap(({ months }) => months))];
}
