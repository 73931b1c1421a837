import { type CellObject, read, set_cptable, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import { errorMessage } from '../../common/errors.js';
import { MAX_ODS_BYTES, MAX_ODS_CELLS, MAX_ROW_GAP, MAX_XLS_BYTES } from '../limits.js';
import type { Budget } from './budget.js';
import { type Bytes, countText, damaged, sizeText, Unreadable } from './bytes.js';
import { type NumberStyle, numberText, styleOf } from './sheets/numbers.js';
import type { Row, Sheet } from './sheets/sheet.js';
import { SAVE_AS } from './sniff.js';
import { parseXml } from './xlsx/xml.js';
import type { ZipMember } from './zip.js';

// Reads .xls and .ods workbooks with SheetJS. It cannot stream, so their size is checked before it is called.

// Excel 95 and older store text in a code page.
set_cptable(codePages);

const BATCH_ROWS = 1000;
const PASSWORD_PROTECTED = 'it is a password-protected workbook. Save it as .xlsx without a password.';

export async function openXls(file: Bytes): Promise<Sheet[]> {
  if (file.size > MAX_XLS_BYTES) {
    throw new Unreadable(
      'file_too_large',
      `it is an .xls workbook of more than ${sizeText(MAX_XLS_BYTES)}. ${SAVE_AS}`,
    );
  }
  return parse(await file.read(0, file.size), 'xls');
}

export async function openOds(file: Bytes, members: readonly ZipMember[], budget: Budget): Promise<Sheet[]> {
  const unpackedBytes = members.reduce((sum, { size }) => sum + size, 0);
  if (Math.max(unpackedBytes, file.size) > MAX_ODS_BYTES) {
    const message = `it is an .ods workbook that unpacks to more than ${sizeText(MAX_ODS_BYTES)}. ${SAVE_AS}`;
    throw new Unreadable('file_too_large', message);
  }
  // SheetJS verifies neither sizes nor checksums, so each part is first read through our own zip reader.
  const manifestFirst = members.toSorted((a, b) => Number(isManifest(b)) - Number(isManifest(a)));
  for (const member of manifestFirst) {
    if (isManifest(member)) await checkManifest(member);
    else if (member.path === 'content.xml') await checkCellCount(member);
    else for await (const _ of budget.spend(member.blocks()));
  }
  return parse(await file.read(0, file.size), 'ods');
}

const isManifest = ({ path }: ZipMember): boolean => path === 'META-INF/manifest.xml';

async function checkManifest(manifest: ZipMember): Promise<void> {
  await parseXml(manifest.blocks(), {
    open(name, attributes) {
      if (name === 'encryption-data') throw new Unreadable('encrypted_file', PASSWORD_PROTECTED);
      const isRoot = attributes['manifest:full-path'] === '/';
      if (isRoot && !attributes['manifest:media-type']?.includes('spreadsheet')) throw notAWorkbook();
    },
  });
}

/** SheetJS allocates every repetition of a cell that has content, and an array slot for every row above it. */
async function checkCellCount(content: ZipMember): Promise<void> {
  let cells = 0;
  let lastRow = 0;
  let rowRepeats = 1;
  /** The repetitions of the cell that has just been opened. They count only if the cell has a child element. */
  let pending = 0;
  const repeats = (attribute: string | undefined): number => Math.max(Number.parseInt(attribute ?? '', 10) || 1, 1);
  await parseXml(content.blocks(), {
    open(name, attributes) {
      cells += pending;
      pending = 0;
      if (name === 'table') lastRow = 0;
      else if (name === 'table-row') {
        rowRepeats = repeats(attributes['table:number-rows-repeated']);
        lastRow += rowRepeats;
      } else if (name === 'table-cell') {
        const count = rowRepeats * repeats(attributes['table:number-columns-repeated']);
        if (attributes['office:value-type']) cells += count;
        else pending = count;
      }
      if (cells > MAX_ODS_CELLS || lastRow > 16 * MAX_ROW_GAP) {
        const message = `it is an .ods workbook of more than ${countText(MAX_ODS_CELLS)} cells. ${SAVE_AS}`;
        throw new Unreadable('too_many_cells', message);
      }
    },
    close() {
      pending = 0;
    },
  });
}

function notAWorkbook(cause?: unknown): Unreadable {
  const message = 'it is an office document, but not a workbook. Export the orders as CSV or .xlsx.';
  return new Unreadable('unsupported_format', message, { cause });
}

function parse(bytes: Buffer, format: 'xls' | 'ods'): Sheet[] {
  let workbook: WorkBook;
  // SheetJS logs to the console about sound files too, and has no option to stop it. `read` is synchronous, so no other
  // code runs while the console is muted.
  const { error: logError } = console;
  console.error = () => {};
  try {
    // In an .ods, a cell can inherit its format from its column, so the displayed text is needed too.
    workbook = read(bytes, { dense: true, cellNF: true, cellFormula: false, cellText: format === 'ods' });
  } catch (error) {
    // SheetJS has no error codes.
    const message = errorMessage(error);
    if (/password|encrypt/i.test(message)) throw new Unreadable('encrypted_file', PASSWORD_PROTECTED, { cause: error });
    if (/Cannot find Workbook stream/.test(message)) throw notAWorkbook(error);
    throw damaged(`its .${format} data cannot be read`, error);
  } finally {
    console.error = logError;
  }
  // SheetJS leaves out, without an error, a sheet whose data ends early.
  const missing = workbook.SheetNames.find((name) => !workbook.Sheets[name]);
  if (missing !== undefined) throw damaged(`its sheet "${missing}" cannot be read`);
  const isFrom1904 = Boolean(workbook.Workbook?.WBProps?.date1904);
  return workbook.SheetNames.map((name, at) => ({
    name,
    isHidden: Boolean(workbook.Workbook?.Sheets?.[at]?.Hidden),
    rows: () => rowsOf(workbook.Sheets[name], isFrom1904),
  }));
}

async function* rowsOf(sheet: WorkSheet | undefined, isFrom1904: boolean): AsyncIterable<readonly Row[]> {
  const grid: readonly (readonly (CellObject | undefined)[] | undefined)[] = sheet?.['!data'] ?? [];
  const styles = new Map<CellObject['z'], NumberStyle>();
  const styleFor = ({ z: format }: CellObject): NumberStyle => {
    const style = styles.get(format) ?? styleOf(0, typeof format === 'string' ? format : undefined);
    styles.set(format, style);
    return style;
  };
  const rows: Row[] = [];
  for (const [at, row] of grid.entries()) {
    const cells: string[] = [];
    row?.forEach((cell, column) => {
      const text = cell && cellText(cell, styleFor(cell), isFrom1904);
      if (text) cells[column] = text;
    });
    if (cells.length > 0) rows.push({ number: at + 1, cells, uncalculated: 0 });
    if (rows.length === BATCH_ROWS) yield rows.splice(0);
  }
  yield rows;
}

function cellText({ t: type, v: value, w: shown = '' }: CellObject, style: NumberStyle, isFrom1904: boolean): string {
  if (type === 'z' || value === undefined || value === null) return '';
  if (type === 'b') return value ? 'TRUE' : 'FALSE';
  if (type === 'e') return shown || '#N/A';
  if (type !== 'n') return String(value);
  if (style === 'plain' && /^0\d+$/.test(shown) && Number(shown) === value) return shown;
  return numberText(String(value), style === 'plain' && shown.endsWith('%') ? 'percent' : style, isFrom1904);
}
