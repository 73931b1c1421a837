import { JoinedSheets } from '../../../formats/containers/xlsx/join.js';
import { findTables } from '../../../formats/containers/xlsx/tables.js';
import { openWorkbook } from '../../../formats/containers/xlsx/workbook.js';
import type { ZipMember } from '../../../formats/containers/zip.js';
import { generatedPart, memberPath, type Part, type Source, type Unpacked, type Workspace } from './workspace.js';

/** One part for each header that the sheets have. */
export async function unpackWorkbook(
  space: Workspace,
  source: Source,
  members: readonly ZipMember[],
  main: ZipMember,
): Promise<Unpacked> {
  const workbook = await openWorkbook(members, main, space.budget);
  const { groups, notes } = await findTables(workbook, space.isHeader);
  const parts: Part[] = [];
  for (const group of groups) {
    const joined = new JoinedSheets(workbook, group);
    let text = await space.save(joined.text());
    if (!joined.isWhole) text = await space.save(joined.text());
    const [{ sheet, headerRow }] = group;
    parts.push({
      ...generatedPart(source, 'xlsx', text),
      member: groups.length > 1 ? memberPath(source, sheet.name) : source.member,
      lineOffset: headerRow - 1,
      notes: parts.length === 0 ? [...joined.notes, ...notes] : joined.notes,
    });
  }
  return { parts, refused: [] };
}
