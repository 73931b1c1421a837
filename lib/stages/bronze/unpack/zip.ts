import { Unreadable } from '../../../formats/containers/bytes.js';
import { isClutter } from '../../../formats/containers/clutter.js';
import { SAVE_AS } from '../../../formats/containers/sniff.js';
import { openZip } from '../../../formats/containers/zip.js';
import { memberPath, type Part, type Source, type Unpacked, type Workspace } from './workspace.js';

/** Documents that are zips inside, each known by one of its parts. */
const DOCUMENTS: readonly (readonly [RegExp, string])[] = [
  [/^xl\/workbook\.bin$/i, `it is a binary Excel workbook (.xlsb). ${SAVE_AS}`],
  [/^META-INF\/manifest\.xml$/, `it is an OpenDocument file (.ods). ${SAVE_AS}`],
  [/^Index\/Document\.iwa$/, 'it is an Apple Numbers file. Export it as .xlsx or CSV.'],
  [/^(word\/document|ppt\/presentation)\.xml$/, 'it is a Word or PowerPoint file. Export the orders as CSV or .xlsx.'],
];

export async function unpackZip(
  space: Workspace,
  source: Source,
  unpack: (member: Source) => Promise<Unpacked>,
): Promise<Unpacked> {
  const members = await openZip(space.open(source.text));
  const workbook = members.find(({ path }) => /^\/?xl\/workbook\d*\.xml$/i.test(path));
  if (workbook) return (await import('./workbook.js')).unpackWorkbook(space, source, members, workbook);
  const document = DOCUMENTS.find(([part]) => members.some(({ path }) => part.test(path)));
  if (document) throw new Unreadable(document[1]);

  const files = members.filter(({ path }) => !isClutter(path));
  if (files.length === 0) throw new Unreadable('it is an empty zip. Zip the exports again.');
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
      refused.push({ member, reason: error.message });
    }
  }
  return { parts, refused };
}
