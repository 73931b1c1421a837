import type { Notice } from '../../../common/notice.js';
import { MAX_COLUMNS } from '../../limits.js';
import { Unreadable } from '../bytes.js';
import type { Sheet } from './sheet.js';

const HEADER_SEARCH_ROWS = 50;

export type IsHeader = (cells: readonly string[]) => boolean;

export interface HeadedSheet {
  readonly sheet: Sheet;
  readonly header: readonly string[];
  readonly headerRow: number;
  /** How many rows that are not blank lie above the header. */
  readonly titleRows: number;
}

/** Sheets that have the same header, in the workbook's order. */
export type SheetGroup = [HeadedSheet, ...HeadedSheet[]];

export interface Tables {
  readonly groups: readonly SheetGroup[];
  readonly notes: readonly Notice[];
}

/** Groups the sheets that have a recognized header. If none has one, the first sheet that is not empty is used. */
export async function findTables(sheets: readonly Sheet[], isHeader: IsHeader): Promise<Tables> {
  const groups = new Map<string, SheetGroup>();
  const skipped: HeadedSheet[] = [];
  for (const sheet of sheets) {
    const { headed, isRecognised } = await findHeader(sheet, isHeader);
    if (!headed) continue;
    const signature = columnKeys(headed.header).filter(Boolean).sort().join();
    const group = groups.get(signature);
    if (!isRecognised) skipped.push(headed);
    else if (group) group.push(headed);
    else groups.set(signature, [headed]);
  }
  if (groups.size === 0) {
    const first = skipped.shift();
    if (!first)
      throw new Unreadable('empty_file', 'it is empty: none of its sheets holds anything. Export the orders again.');
    groups.set('', [first]);
  }
  const notes = skipped.map(({ sheet }) => ({
    code: 'sheet_skipped',
    message: `Sheet "${sheet.name}" was skipped: it has no header that is recognized.`,
  }));
  return { groups: [...groups.values()], notes };
}

async function findHeader(
  sheet: Sheet,
  isHeader: IsHeader,
): Promise<{ headed: HeadedSheet | undefined; isRecognised: boolean }> {
  let first: HeadedSheet | undefined;
  let titleRows = 0;
  for await (const rows of sheet.rows()) {
    for (const { cells, number } of rows) {
      const header = Array.from(cells.slice(0, MAX_COLUMNS + 1), (cell) => cell ?? '');
      const headed = { sheet, header, headerRow: number, titleRows };
      if (isHeader(header)) return { headed, isRecognised: true };
      first ??= headed;
      if (++titleRows === HEADER_SEARCH_ROWS) return { headed: first, isRecognised: false };
    }
  }
  return { headed: first, isRecognised: false };
}

/**
 * The key by which each column is matched across sheets, or '' for an unnamed column. Currency and percent signs are
 * part of the key, since `Price $` and `Price €` are different columns.
 */
export function columnKeys(header: readonly string[]): string[] {
  const seen = new Map<string, number>();
  return header.map((name) => {
    const folded = name.normalize('NFKC').toLowerCase();
    const key = folded.replace(/[^\p{L}\p{M}\p{N}\p{Sc}%]/gu, '') || folded.trim();
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return key && `${key}#${seen.get(key)}`;
  });
}
