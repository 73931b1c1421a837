import type { Settings } from '../../config/schema.js';
import { range } from '../../lake/documents.js';
import { type Month, monthFromLabel, monthLabel } from '../../lake/months.js';
import { rowsIn, type Source, sourcesOf } from './sources.js';

/** What one step of silver builds. */
export interface Slice {
  /** Undated rows are never with others. */
  readonly months: readonly Month[];
  /** Set where the month is too large for one step. It takes the orders whose id hashes to `index`. */
  readonly bucket?: { readonly index: number; readonly of: number };
}

/** While it is built, a row takes about a quarter of this. The rest is for sorting and writing. */
const BYTES_A_ROW = 1024;

/** Joins small months and splits large ones, so that no step holds many more rows than the setting allows. */
export function slicesOf(labels: readonly string[], sources: readonly Source[], settings: Settings): Slice[] {
  const most = Math.min(settings.silverBatchRows, ((settings.memoryMiB ?? Infinity) * 2 ** 20) / BYTES_A_ROW);
  const slices: Slice[] = [];
  let open: { months: Month[]; rows: number } | undefined;
  for (const month of [...new Set(labels)].sort().map(monthFromLabel)) {
    const rows = sourcesOf(sources, [month]).reduce((sum, source) => sum + rowsIn(source, monthLabel(month)), 0);
    if (rows > most) {
      const of = Math.ceil(rows / most);
      slices.push(...range(of).map((index) => ({ months: [month], bucket: { index, of } })));
    } else if (open && month !== null && open.rows + rows <= most) {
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
