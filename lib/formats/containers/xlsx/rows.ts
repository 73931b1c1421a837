import { MAX_ROW_GAP } from '../../limits.js';
import { MAX_RECORD_BYTES } from '../../records.js';
import { countText, damaged, Unreadable } from '../bytes.js';
import { isoDateText, numberText } from '../sheets/numbers.js';
import type { Row, Sheet } from '../sheets/sheet.js';
import { tooLong } from '../table-text.js';
import { CellText } from './strings.js';
import type { SheetPart, Workbook } from './workbook.js';
import { type Attributes, parseInSteps, type XmlHandler } from './xml.js';

const GRID_COLUMNS = 16_384;

export function sheetsOf(workbook: Workbook): Sheet[] {
  return workbook.sheets.map((part) => ({
    name: part.name,
    isHidden: part.isHidden,
    rows: () => rowsOf(workbook, part),
  }));
}

async function* rowsOf(workbook: Workbook, sheet: SheetPart): AsyncIterable<readonly Row[]> {
  const reader = new RowReader(workbook, `sheet "${sheet.name}"`);
  for await (const _ of parseInSteps(sheet.xml(), reader)) yield reader.rows.splice(0);
}

class RowReader implements XmlHandler {
  readonly rows: Row[] = [];
  private readonly value = new CellText();
  private number = 0;
  private lastFilled = 0;
  private cells: string[] = [];
  private length = 0;
  private uncalculated = 0;
  private column = -1;
  private cell: Attributes | undefined;
  private hasFormula = false;
  private isInData = false;

  constructor(
    private readonly workbook: Workbook,
    private readonly label: string,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (this.cell) {
      if (name === 'f') this.hasFormula = true;
      this.value.open(name);
    } else if (name === 'sheetData') this.isInData = true;
    else if (name === 'c' && this.isInData) this.startCell(attributes);
    else if (name === 'row' && this.isInData) this.startRow(attributes);
  }

  text(text: string): void {
    this.value.text(text);
  }

  close(name: string): void {
    if (name === 'c' && this.cell) this.endCell(this.cell);
    else if (this.cell) this.value.close(name);
    else if (name === 'row' && this.isInData) this.endRow();
    else if (name === 'sheetData') this.isInData = false;
  }

  private startRow({ r }: Attributes): void {
    const number = r === undefined ? this.number + 1 : Number(r);
    if (!Number.isInteger(number) || number <= this.number) throw damaged(`the rows of ${this.label} are out of order`);
    this.number = number;
    this.column = -1;
  }

  private endRow(): void {
    const { number, cells, uncalculated } = this;
    if (cells.length > 0) {
      if (number - this.lastFilled > MAX_ROW_GAP) {
        throw new Unreadable(
          'too_many_blank_rows',
          `${this.label} skips more than ${countText(MAX_ROW_GAP)} rows. Save it as CSV.`,
        );
      }
      this.rows.push({ number, cells, uncalculated });
      this.lastFilled = number;
    }
    this.cells = [];
    this.length = 0;
    this.uncalculated = 0;
  }

  private startCell(attributes: Attributes): void {
    this.column = attributes.r === undefined ? this.column + 1 : columnOf(attributes.r);
    if (this.column < 0 || this.column >= GRID_COLUMNS) throw damaged(`${this.label} has a cell outside the grid`);
    this.cell = attributes;
    this.hasFormula = false;
  }

  private endCell(cell: Attributes): void {
    const stored = this.value.take();
    this.cell = undefined;
    if (stored === '' && this.hasFormula && cell.t !== 'str') this.uncalculated++;
    const text = stored && this.textOf(stored, cell);
    if (text === '') return;
    this.length += text.length;
    if (this.length > MAX_RECORD_BYTES) throw tooLong(`row ${countText(this.number)} of ${this.label}`);
    this.cells[this.column] = text;
  }

  private textOf(stored: string, { t = 'n', s = '0' }: Attributes): string {
    const { strings, styles, isFrom1904 } = this.workbook;
    if (t === 'n') return numberText(stored, styles[Number(s)] ?? 'plain', isFrom1904);
    if (t === 'b') return /^(1|true)$/i.test(stored) ? 'TRUE' : 'FALSE';
    if (t === 'd') return isoDateText(stored);
    const text = t === 's' ? strings[Number(stored)] : stored;
    if (text === undefined) throw damaged(`${this.label} refers to a text that the workbook lacks`);
    return text;
  }
}

/** `A1` is in column 0, and `AB7` in column 27. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) column = column * 26 + (reference.charCodeAt(at) & 0x1f);
  return column - 1;
}
