import type { Notice } from '../../../common/notice.js';
import { MAX_COLUMNS } from '../../limits.js';
import { type Blocks, countText } from '../bytes.js';
import { blocksOfLines, lineOf, tooWide } from '../table-text.js';
import type { Row } from './sheet.js';
import { columnKeys, type HeadedSheet, type SheetGroup } from './tables.js';

/**
 * Concatenates sheets that have the same header into one CSV, in the first sheet's order of columns.
 *
 * The table's width is not known until the last row is read. If any row is wider than the header, `isWhole` becomes
 * false, and the caller must discard the output and call `text` again, which then uses the full width.
 */
export class JoinedSheets {
  notes: Notice[] = [];
  isWhole = false;
  private width: number;
  private uncalculated = 0;
  /** The number of the last line written. Lines are numbered like the first sheet's rows. */
  private line = 0;

  constructor(private readonly group: SheetGroup) {
    this.width = group[0].header.length;
  }

  text(): Blocks {
    return blocksOfLines(this.batches());
  }

  private async *batches(): AsyncIterable<Iterable<string>> {
    const [first] = this.group;
    if (this.width > MAX_COLUMNS) throw tooWide(`sheet "${first.sheet.name}"`);
    this.notes = [];
    this.isWhole = true;
    this.line = first.headerRow;
    yield [lineOf(first.header, this.width)];
    for (const headed of this.group) {
      const { sheet, headerRow, titleRows } = headed;
      const label = `Sheet "${sheet.name}"`;
      const places = placesOf(headed.header, first.header);
      const shift = this.line - headerRow;
      this.uncalculated = 0;
      for await (const rows of sheet.rows()) yield this.linesOf(rows, headed, places, shift);

      if (headed !== first && this.line > shift + headerRow) {
        this.notes.push({
          code: 'sheet_joined',
          message: `${label} starts at line ${shift + headerRow + 1}, which is its row ${headerRow + 1}.`,
        });
      }
      if (titleRows > 0)
        this.notes.push({
          code: 'title_rows_skipped',
          message: `${label} has its header in row ${headerRow}. The rows above it were skipped.`,
        });
      if (sheet.isHidden)
        this.notes.push({ code: 'hidden_sheet', message: `${label} is hidden, and was read all the same.` });
      if (this.uncalculated > 0) {
        const fault = `${label} has formulas with no saved result (${countText(this.uncalculated)}), read as empty`;
        this.notes.push({
          code: 'uncalculated_formulas',
          message: `${fault}. Open the workbook in a spreadsheet and save it, to calculate them.`,
        });
      }
    }
  }

  private *linesOf(
    rows: readonly Row[],
    headed: HeadedSheet,
    places: readonly number[],
    shift: number,
  ): Iterable<string> {
    for (const { number, cells, uncalculated } of rows) {
      if (number <= headed.headerRow) continue;
      const placed: (string | undefined)[] = [];
      for (let at = 0; at < cells.length; at++) {
        if (cells[at] === undefined) continue;
        const place = places[at];
        if (place === undefined || place >= MAX_COLUMNS) throw tooWide(`sheet "${headed.sheet.name}"`);
        placed[place] = cells[at];
      }
      if (placed.length > this.width) {
        this.width = placed.length;
        this.isWhole = false;
      }
      if (!this.isWhole) continue;
      yield '\n'.repeat(number + shift - this.line - 1) + lineOf(placed, this.width);
      this.line = number + shift;
      this.uncalculated += uncalculated;
    }
  }
}

/** The output position of each column. Unnamed columns fill the first sheet's unnamed positions, then new ones at the right. */
function placesOf(header: readonly string[], firstHeader: readonly string[]): number[] {
  const keys = columnKeys(header);
  const firstKeys = columnKeys(firstHeader);
  let unnamed = -1;
  return Array.from({ length: MAX_COLUMNS }, (_, at) => {
    const key = keys[at];
    if (key) return firstKeys.indexOf(key);
    unnamed++;
    while (firstKeys[unnamed]) unnamed++;
    return unnamed;
  });
}
