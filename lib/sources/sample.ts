import { isUtf8 } from 'node:buffer';
import { type Dialect, RecordScanner } from '../formats/records.js';
import { decode, readLeniently } from '../formats/rewrite.js';

/** The first rows of a file, each with the text of every column. */
export type Sample = readonly (readonly string[])[];

/** The most rows that a sample has. It is always taken from a file's start, so chunk size and driver do not change it. */
export const SAMPLE_ROWS = 2000;

export interface SampleSource {
  /** The first bytes of the file. */
  readonly head: Buffer;
  /** Whether the file ends within those bytes. Otherwise their last record may be cut short, and is left out. */
  readonly isWholeFile: boolean;
  readonly bodyStart: number;
  readonly dialect: Dialect;
  readonly codePage: string;
}

/** Splits the first records into cells. Blank records, and those that do not fit the header, are left out. */
export function readSample(source: SampleSource, limit: number = SAMPLE_ROWS): Sample {
  const { head, isWholeFile, bodyStart, dialect, codePage } = source;
  const scanner = new RecordScanner(head, dialect);
  const rows: string[][] = [];
  for (let start = bodyStart; start < head.length && rows.length < limit; start = scanner.next) {
    scanner.scan(start);
    if (scanner.next === head.length && !isWholeFile) break;
    if (scanner.isBlank(start)) continue;
    const bytes = head.subarray(start, scanner.end);
    const text = isUtf8(bytes) ? bytes.toString() : decode(bytes, codePage);
    const cells = scanner.isStrict ? splitStrict(text, dialect.delimiter) : readLeniently(text, dialect.delimiter);
    if (cells && cells.length >= dialect.width && cells.slice(dialect.width).every((cell) => cell === '')) {
      rows.push(cells.slice(0, dialect.width));
    }
  }
  return rows;
}

/** Splits a record that follows RFC 4180, many times faster than the lenient parser. */
function splitStrict(record: string, delimiter: string): string[] {
  const pieces = record.split(delimiter);
  if (!record.includes('"')) return pieces;
  const cells: string[] = [];
  let open: string[] = [];
  let quotes = 0;
  for (const piece of pieces) {
    open.push(piece);
    quotes += piece.split('"').length - 1;
    // After an odd number of quotes, the delimiter was inside a quoted cell.
    if (quotes % 2 === 1) continue;
    const cell = open.join(delimiter);
    cells.push(cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell);
    open = [];
  }
  return cells;
}
