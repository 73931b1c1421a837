import { Unreadable } from '../../../formats/containers/bytes.js';
import { isClutter } from '../../../formats/containers/clutter.js';
import { SAVE_AS } from '../../../formats/containers/sniff.js';
import { openZip } from '../../../formats/containers/zip.js';
import { unpackSheets } from './workbook.js';
import { memberPath, type Part, type Source, type Unpacked, type Workspace } from './workspace.js';

/** Unsupported documents that are zips internally, each recognized by the path of one of its members. */
const DOCUMENTS: readonly (readonly [RegExp, string])[] = [
  [/^xl\/workbook\.bin$/i, `it is a binary Excel workbook (.xlsb). ${SAVE_AS}`],
  [/^Index\/Document\.iwa$/, 'it is an Apple Numbers file. Export it as .xlsx or CSV.'],
  [/^(word\/document|ppt\/presentation)\.xml$/, 'it is a Word or PowerPoint file. Export the orders as CSV or .xlsx.'],
];

export async function unpackZip(
  space: Workspace,
  source: Source,
  unpack: (member: Source) => Promise<Unpacked>,
): Promise<Unpacked> {
  const zip = space.open(source.text);
  const members = await openZip(zip);
  const workbook = members.find(({ path }) => /^\/?xl\/workbook\d*\.xml$/i.test(path));
  if (workbook) {
    const { openWorkbook } = await import('../../../formats/containers/xlsx/workbook.js');
    const { sheetsOf } = await import('../../../formats/containers/xlsx/rows.js');
    return unpackSheets(space, source, 'xlsx', sheetsOf(await openWorkbook(members, workbook, space.budget)));
  }
  if (members.some(({ path }) => path === 'META-INF/manifest.xml')) {
    const { openOds } = await import('../../../formats/containers/sheetjs.js');
    return unpackSheets(space, source, 'ods', await openOds(zip, members, space.budget));
  }
  const document = DOCUMENTS.find(([part]) => members.some(({ path }) => part.test(path)));
  if (document) throw new Unreadable('unsupported_format', document[1]);

  const files = members.filter(({ path }) => !isClutter(path));
  if (files.length === 0) throw new Unreadable('empty_file', 'it is an empty zip. Zip the exports again.');
  space.budget.addMembers(files.length);
  const parts: Part[] = [];
  const refused: Unpacked['refused'][number][] = [];
  for (const file of files) {
    const member = memberPath(source, file.path);
    try {
      space.budget.expect(file.size);
      const text = await space.save(file.blocks());
      const inner = await unpack({ member, text, containers: [...source.containers, 'zip'] });
      parts.push(...inner.parts);
      refused.push(...inner.refused);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      refused.push({ member, code: error.code, reason: error.message });
    }
  }
  return { parts, refused };
}
