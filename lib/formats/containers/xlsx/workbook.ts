import { posix } from 'node:path';
import { MAX_MEMBERS, MAX_PARSED_BYTES, MAX_WORKBOOK_INDEX_BYTES } from '../../limits.js';
import type { Budget } from '../budget.js';
import { type Blocks, countText, damaged, sizeText, Unreadable } from '../bytes.js';
import { type NumberStyle, styleOf } from '../sheets/numbers.js';
import type { ZipMember } from '../zip.js';
import { readSharedStrings } from './strings.js';
import { type Attributes, parseXml } from './xml.js';

export interface SheetPart {
  readonly name: string;
  readonly isHidden: boolean;
  xml(): Blocks;
}

export interface Workbook {
  readonly sheets: readonly SheetPart[];
  readonly strings: readonly string[];
  /** Indexed by a cell's `s` attribute. */
  readonly styles: readonly NumberStyle[];
  readonly isFrom1904: boolean;
}

interface Link {
  readonly type: string;
  readonly path: string;
}

/** Reads the list of sheets, the shared strings and the styles. The cells are streamed later. */
export async function openWorkbook(members: readonly ZipMember[], main: ZipMember, budget: Budget): Promise<Workbook> {
  const byPath = new Map(members.map((member) => [member.path.toLowerCase().replace(/^\//, ''), member]));
  const member = (path: string): ZipMember => {
    const found = byPath.get(path.toLowerCase());
    if (!found) throw damaged(`the workbook lacks its part ${path}`);
    return found;
  };
  const size = members.reduce((sum, { path, size }) => sum + (/\.xml$/i.test(path) ? size : 0), 0);
  budget.expect(size);
  if (size > MAX_PARSED_BYTES) {
    throw new Unreadable(
      'file_too_large',
      `its sheets unpack to more than ${sizeText(MAX_PARSED_BYTES)}. Save them as CSV.`,
    );
  }

  const links = await readLinks(member(`xl/_rels/${posix.basename(main.path)}.rels`));
  const linked = (type: string): ZipMember | undefined => {
    const link = [...links.values()].find((candidate) => candidate.type === type);
    return link && member(link.path);
  };
  const sheets: SheetPart[] = [];
  let isFrom1904 = false;
  await parseXml(indexXml(main), {
    open(name, attributes) {
      if (name === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) isFrom1904 = true;
      if (name !== 'sheet') return;
      const link = links.get(linkIdOf(attributes));
      if (!link) throw damaged(`the workbook lacks its sheet "${attributes.name}"`);
      if (link.type !== 'worksheet') return;
      const part = member(link.path);
      const isHidden = /hidden/i.test(attributes.state ?? '');
      sheets.push({ name: attributes.name ?? '', isHidden, xml: () => budget.spend(part.blocks()) });
      if (sheets.length > MAX_MEMBERS) {
        throw new Unreadable(
          'too_many_sheets',
          `it has more than ${countText(MAX_MEMBERS)} sheets. Split it into smaller workbooks.`,
        );
      }
    },
  });
  const strings = linked('sharedStrings');
  const styles = linked('styles');
  return {
    sheets,
    isFrom1904,
    strings: strings ? await readSharedStrings(budget.spend(strings.blocks())) : [],
    styles: styles ? await readStyles(styles) : [],
  };

  function indexXml(part: ZipMember): Blocks {
    if (part.size <= MAX_WORKBOOK_INDEX_BYTES) return budget.spend(part.blocks());
    throw new Unreadable(
      'file_too_large',
      `its part ${part.path} is over ${sizeText(MAX_WORKBOOK_INDEX_BYTES)}. Save its sheets as CSV.`,
    );
  }

  async function readLinks(part: ZipMember): Promise<Map<string, Link>> {
    const found = new Map<string, Link>();
    await parseXml(indexXml(part), {
      open(name, { Id = '', Type = '', Target = '' }) {
        if (name !== 'Relationship') return;
        found.set(Id, { type: posix.basename(Type), path: posix.resolve('/xl', Target).slice(1) });
      },
    });
    return found;
  }

  async function readStyles(part: ZipMember): Promise<NumberStyle[]> {
    const codes = new Map<number, string | undefined>();
    const ids: number[] = [];
    // Named styles and conditional formats use the same elements, in lists of their own.
    let list = '';
    await parseXml(indexXml(part), {
      open(name, { numFmtId, formatCode }) {
        if (name === 'numFmts' || name === 'cellXfs') list = name;
        else if (name === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode);
        else if (name === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId ?? 0));
      },
      close(name) {
        if (name === list) list = '';
      },
    });
    return ids.map((id) => styleOf(id, codes.get(id)));
  }
}

function linkIdOf(attributes: Attributes): string {
  return Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1] ?? '';
}
