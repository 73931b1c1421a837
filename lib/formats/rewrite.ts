import { isAscii, isUtf8 } from 'node:buffer';
import { CsvError, parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import type { Chunk } from './chunks.js';
import { countLineEnds, type Dialect, LF, RecordScanner } from './records.js';
import { decodeStray } from './stray-bytes.js';
import type { Window } from './survey.js';
import { TOTALS } from './totals-label.js';

/** The columns that `rewriteChunk` puts before the file's own. */
export const LEADING_COLUMNS = ['line', 'part', 'raw'] as const;

export interface Encodings {
  readonly encoding: string;
  /** Used for any line of a UTF-8 file that is not valid UTF-8. */
  readonly codePage: string;
}

export interface Rewritten {
  /** Strict RFC 4180 in UTF-8 with LF line ends, every row of the same width. */
  readonly text: Buffer;
  readonly rows: number;
  /** Set if the last record is incomplete and has no line end, which means that the file was truncated. */
  readonly truncatedAtLine: number | undefined;
}

/**
 * Turns a chunk into text that the SQL engine cannot misread, each record led by its line number. A record that cannot
 * be split into the header's columns is kept whole, as `raw`. Blank rows are not records.
 *
 * @param part Identifies this chunk's rows when several small files are converted together. 0 is written as an empty cell.
 */
export function rewriteChunk(
  window: Window,
  chunk: Chunk,
  dialect: Dialect,
  { encoding, codePage }: Encodings,
  part = 0,
): Rewritten {
  const { bytes, offset } = window;
  const { delimiter, width } = dialect;
  const end = chunk.end - offset;
  const scanner = new RecordScanner(bytes, dialect);
  const out = new Output(bytes, delimiter, part === 0 ? '' : String(part));
  const hasStrayLines = encoding === 'utf-8' && !isUtf8(bytes.subarray(chunk.entry - offset));
  let line = chunk.line + countLineEnds(bytes, chunk.start - offset, chunk.entry - offset);
  let rows = 0;
  let truncatedAtLine: number | undefined;

  for (let at = chunk.entry - offset; at < end; at = scanner.next, line += scanner.lines) {
    scanner.scan(at);
    if (scanner.isBlank(at)) continue;
    rows++;
    const isStray = hasStrayLines && !isUtf8(bytes.subarray(at, scanner.end));
    if (scanner.isStrict && scanner.dropEmptyTail() === width && !isStray) {
      out.copyRecord(line, at, scanner.end);
      continue;
    }
    // As Latin-1 every byte is one character, so the record goes back out in the encoding of the rest.
    const recordBytes = bytes.subarray(at, scanner.end);
    const record = (isStray ? Buffer.from(decodeStray(recordBytes, codePage)) : recordBytes).toString('latin1');
    const fields = scanner.isStrict && !isStray ? undefined : readLeniently(record, delimiter);
    if (fields && fields.length >= width && fields.slice(width).every((field) => field === '')) {
      out.writeRecord(line, '', fields.slice(0, width));
      continue;
    }
    out.writeRecord(line, record, Array<string>(width).fill(''));
    const endsInsideQuote = !scanner.isStrict && !fields && !/"[^"]*$/.exec(record)?.[0].includes(delimiter);
    const isCut = scanner.fields < width || endsInsideQuote;
    if (scanner.end === bytes.length && isCut && !isFooter(record)) truncatedAtLine = line;
  }
  const text = out.bytes();
  return {
    text: encoding === 'utf-8' || isAscii(text) ? text : Buffer.from(decode(text, encoding)),
    rows,
    truncatedAtLine,
  };
}

/** A short last line is a report's footer, and not a truncated row, if it is a total, a row count or has no digits. */
function isFooter(record: string): boolean {
  return (
    !/\d/.test(record) ||
    new RegExp(
      `^\\W*(${TOTALS})\\b|^\\W*\\d+\\W+(rows|records?)\\b|^\\W*seller id|^(#|generated|exported|printed|page )`,
      'i',
    ).test(record.replace(/^#(?=\d)/, ''))
  );
}

export function decode(bytes: Buffer, encoding: string): string {
  return iconv.decode(bytes, encoding);
}

/** Parses a record that may have irregular quotes, such as an inch mark. Undefined unless it is exactly one row. */
export function readLeniently(record: string, delimiter: string): string[] | undefined {
  try {
    const rows = parse(withoutPadding(record, delimiter), { delimiter, relax_quotes: true, relax_column_count: true });
    return rows.length === 1 ? rows[0] : undefined;
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

/** Spaces around a quoted field, as in `1, "Mug", 2`, would make its quotes part of its text. */
function withoutPadding(record: string, delimiter: string): string {
  const mark = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return record.replace(new RegExp(`(^|${mark}) *("[^"]*(?:""[^"]*)*") *(?=${mark}|$)`, 'g'), '$1$2');
}

/** Collects the rewritten text. The buffer starts with a copy of the source, because `copyWithin` is much faster than `copy` for short ranges. */
class Output {
  private buffer: Buffer;
  private readonly start: number;
  private end: number;
  /** What comes between a whole record's line number and its text. */
  private readonly lead: Buffer;

  constructor(
    source: Buffer,
    private readonly delimiter: string,
    private readonly part: string,
  ) {
    this.buffer = Buffer.allocUnsafe(Math.ceil(source.length * 2.25) + 1024);
    this.start = source.copy(this.buffer);
    this.end = this.start;
    this.lead = Buffer.from(['', part, '', ''].join(delimiter));
  }

  copyRecord(line: number, start: number, end: number): void {
    this.reserve(end - start + 48);
    const { buffer, lead } = this;
    let at = this.end;
    // Write the line number's digits from right to left, without allocating a string.
    for (let power = 1; power <= line; power *= 10) at++;
    for (let rest = line, digit = at; digit > this.end; ) {
      const tens = Math.floor(rest / 10);
      buffer[--digit] = 0x30 + rest - tens * 10;
      rest = tens;
    }
    for (let byte = 0; byte < lead.length; byte++) buffer[at++] = lead[byte] ?? 0;
    buffer.copyWithin(at, start, end);
    at += end - start;
    buffer[at++] = LF;
    this.end = at;
  }

  writeRecord(line: number, raw: string, cells: readonly string[]): void {
    const fields = [String(line), this.part, raw, ...cells];
    const text = `${fields.map((field) => `"${field.replaceAll('"', '""')}"`).join(this.delimiter)}\n`;
    this.reserve(text.length);
    this.end += this.buffer.write(text, this.end, 'latin1');
  }

  bytes(): Buffer {
    return this.buffer.subarray(this.start, this.end);
  }

  private reserve(more: number): void {
    if (this.end + more <= this.buffer.length) return;
    this.buffer = Buffer.concat([this.buffer.subarray(0, this.end)], 2 * (this.end + more) - this.start);
  }
}
