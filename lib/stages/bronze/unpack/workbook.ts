import { JoinedSheets } from '../../../formats/containers/sheets/join.js';
import type { Sheet } from '../../../formats/containers/sheets/sheet.js';
import { findTables } from '../../../formats/containers/sheets/tables.js';
import { unpackPackedItems } from './items.js';
import { generatedPart, memberPath, type Part, type Source, type Unpacked, type Workspace } from './workspace.js';

/** Makes one part for each distinct header among the sheets. */
export async function unpackSheets(
  space: Workspace,
  source: Source,
  format: 'xlsx' | 'xls' | 'ods',
  sheets: readonly Sheet[],
): Promise<Unpacked> {
  const { groups, notes } = await findTables(sheets, space.isHeader);
  const parts: Part[] = [];
  for (const group of groups) {
    const joined = new JoinedSheets(group);
    let text = await space.save(joined.text());
    if (!joined.isWhole) text = await space.save(joined.text());
    const [{ sheet, headerRow }] = group;
    const part = {
      ...generatedPart(source, format, text),
      member: groups.length > 1 ? memberPath(source, sheet.name) : source.member,
      lineOffset: headerRow - 1,
      notes: parts.length === 0 ? [...joined.notes, ...notes] : joined.notes,
    };
    parts.push(await unpackPackedItems(space, part));
  }
  return { parts, refused: [] };
}
