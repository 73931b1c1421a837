import type { Blocks } from '../containers/bytes.js';
import { tooLong } from '../containers/table-text.js';
import { type Dialect, MAX_RECORD_BYTES, nextLineStart, RecordScanner } from '../records.js';
import { readLeniently } from '../rewrite.js';
import { LINE_NUMBER, SOURCE_LINE } from './columns.js';
import { findPacking, type Packing, replacementFor } from './packings.js';

// Rewrites a CSV that has a row for each order as one that has a row for each item. The text is handled as Latin-1, in
// which every byte is one character. So it keeps its encoding, which is detected later as for any other file.

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const DELIMITERS = [',', ';', '\t'];
const SAMPLE_ROWS = 50;

export interface PackedTable {
  readonly header: readonly string[];
  readonly dialect: Dialect;
  readonly packing: Packing;
  readonly hasMark: boolean;
  /** Where the first record after the header starts. */
  readonly bodyStart: number;
}

/** Undefined unless the first line is a header with packed items under it. */
export function findPackedTable(head: Buffer): PackedTable | undefined {
  const bodyStart = nextLineStart(head, 1);
  const firstLine = head.toString('latin1', 0, bodyStart).replace(/[\r\n]+$/, '');
  const hasMark = firstLine.startsWith(BYTE_ORDER_MARK);
  for (const delimiter of DELIMITERS) {
    const header = readLeniently(hasMark ? firstLine.slice(BYTE_ORDER_MARK.length) : firstLine, delimiter);
    if (!header || header.length < 2) continue;
    const dialect = { delimiter, width: header.length };
    const scanner = new RecordScanner(head, dialect);
    const rows: string[][] = [];
    for (let at = bodyStart; at < head.length && rows.length < SAMPLE_ROWS; at = scanner.next) {
      scanner.scan(at);
      rows.push(readLeniently(head.toString('latin1', at, scanner.end), delimiter) ?? []);
    }
    const packing = findPacking(header, rows);
    if (packing) return { header, dialect, packing, hasMark, bodyStart };
  }
  return undefined;
}

/** @param firstLine The number that the user would give to the header's line. */
export async function* unpackItems(blocks: Blocks, table: PackedTable, firstLine: number): Blocks {
  const { header, dialect, packing } = table;
  const kept = [...header.entries()]
    .filter(([at]) => !packing.positions.includes(at))
    .map(([at, name]) => ({ at, name, replacement: replacementFor(name) }));
  const lineOf = (cells: readonly (string | undefined)[]): string => `${cells.map(quoted).join(dialect.delimiter)}\n`;

  const names = [
    ...kept.map(({ name, replacement }) => replacement?.name ?? name),
    ...packing.attributes.map((attribute) => `line_items.${attribute}`),
    LINE_NUMBER,
    SOURCE_LINE,
  ];
  yield Buffer.from((table.hasMark ? BYTE_ORDER_MARK : '') + lineOf(names), 'latin1');

  const linesOf = ({ text, line, hasLineEnd }: SourceRecord): string => {
    const cells = readLeniently(text, dialect.delimiter);
    const isWellFormed = cells && cells.length >= dialect.width && cells.slice(dialect.width).every((cell) => !cell);
    // One field is a malformed row in bronze. Without a line end, it also shows that the file was cut off.
    if (!isWellFormed) return quoted(text.replace(/[\r\n]+/g, ' ')) + (hasLineEnd ? '\n' : '');
    const order = kept.map(({ at, replacement }) => replacement?.valueOf(cells[at] ?? '') ?? cells[at]);
    const items = packing.itemsOf(cells);
    // An order with no items still gets a row, so that it is accounted for.
    if (items.length === 0) items.push({});
    return items
      .map((item, at) => {
        const attributes = packing.attributes.map((attribute) => item[attribute]);
        return lineOf([...order, ...attributes, String(at + 1), String(line)]);
      })
      .join('');
  };
  for await (const records of recordsOf(blocks, table, firstLine + 1)) {
    yield Buffer.from(records.map(linesOf).join(''), 'latin1');
  }
}

function quoted(cell = ''): string {
  return /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

interface SourceRecord {
  readonly text: string;
  readonly line: number;
  readonly hasLineEnd: boolean;
}

/** The records after the header that are not blank, in batches. */
async function* recordsOf(blocks: Blocks, table: PackedTable, firstLine: number): AsyncIterable<SourceRecord[]> {
  let buffered: Buffer[] = [];
  let bufferedBytes = 0;
  let start = table.bodyStart;
  let line = firstLine;
  /** Takes the records that start more than `lookahead` bytes before the end of the buffered text. */
  function take(lookahead: number): SourceRecord[] {
    const bytes = Buffer.concat(buffered);
    const scanner = new RecordScanner(bytes, table.dialect);
    const records: SourceRecord[] = [];
    for (; start < bytes.length - lookahead; start = scanner.next) {
      scanner.scan(start);
      if (scanner.end - start > MAX_RECORD_BYTES) throw tooLong(`line ${line}`);
      const text = bytes.toString('latin1', start, scanner.end);
      if (!scanner.isBlank(start)) records.push({ text, line, hasLineEnd: scanner.next > scanner.end });
      line += scanner.lines;
    }
    buffered = [bytes.subarray(start)];
    bufferedBytes = bytes.length - start;
    start = 0;
    return records;
  }
  // Where a record ends can depend on the longest possible record after its start, and on its line end.
  const lookahead = MAX_RECORD_BYTES + 3;
  for await (const block of blocks) {
    buffered.push(block);
    bufferedBytes += block.length;
    if (bufferedBytes > 2 * lookahead) yield take(lookahead);
  }
  yield take(0);
}
