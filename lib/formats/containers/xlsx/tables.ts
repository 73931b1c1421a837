import type { Notice } from '../../../common/notice.js';
import { MAX_COLUMNS } from '../../limits.js';
import { Unreadable } from '../bytes.js';
import { rowsOf } from './rows.js';
import type { Sheet, Workbook } from './workbook.js';

const HEADER_SEARCH_ROWS = 50;

export type IsHeader = (cells: readonly string[]) => boolean;

export interface HeadedSheet {
  readonly sheet: Sheet;
  readonly header: readonly string[];
  readonly headerRow: number;
  /** How many rows that are not blank lie above the header. */
  readonly titleRows: number;
}

/** Sheets that have one header, in the workbook's order. */
export type SheetGroup = [HeadedSheet, ...HeadedSheet[]];

export interface Tables {
  readonly groups: readonly SheetGroup[];
  readonly notes: readonly Notice[];
}

/** Finds the sheets that hold orders. Where none seems to, the first with anything in it stands in. */
export async function findTables(workbook: Workbook, isHeader: IsHeader): Promise<Tables> {
  const groups = new Map<string, SheetGroup>();
  const passedOver: HeadedSheet[] = [];
  for (const sheet of workbook.sheets) {
    const { headed, isRecognised } = await findHeader(workbook, sheet, isHeader);
    if (!headed) continue;
    const signature = columnKeys(headed.header).filter(Boolean).sort().join();
    const group = groups.get(signature);
    if (!isRecognised) passedOver.push(headed);
    else if (group) group.push(headed);
    else groups.set(signature, [headed]);
  }
  if (groups.size === 0) {
    const first = passedOver.shift();
    if (!first) throw new Unreadable('it is empty: none of its sheets holds anything. Export the orders again.');
    groups.set('', [first]);
  }
  const notes = passedOver.map(({ sheet }) => ({
    code: 'sheet_skipped',
    message: `Sheet "${sheet.name}" was passed over: it has no header of orders.`,
  }));
  return { groups: [...groups.values()], notes };
}

async function findHeader(
  workbook: Workbook,
  sheet: Sheet,
  isHeader: IsHeader,
): Promise<{ headed: HeadedSheet | undefined; isRecognised: boolean }> {
  let first: HeadedSheet | undefined;
  let titleRows = 0;
  for await (const rows of rowsOf(workbook, sheet)) {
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
 * What identifies each column from sheet to sheet, or '' where it has no name. Currency and percent signs are kept:
 * `Price $` and `Price €` are not one column.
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
