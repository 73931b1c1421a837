import { isUtf8 } from 'node:buffer';
import { RefusedFile } from '../common/errors.js';
import { MAX_COLUMNS } from '../formats/limits.js';
import { type Dialect, MAX_RECORD_BYTES, nextLineStart } from '../formats/records.js';
import { decode, readLeniently } from '../formats/rewrite.js';
import type { HandMapping } from './columns.js';
import { type HandSettings, handMappingsOf, headerScore, isKnownHeader, isMostlyValues } from './header-line.js';
import { readSample, type Sample } from './sample.js';

/** How much of a file's start is read to learn what it is. */
export const HEAD_BYTES = MAX_RECORD_BYTES;

const DELIMITERS = [',', ';', '\t', '|'];

/** How far down the header may be, below titles and notes, not counting blank lines. */
const MAX_TITLE_LINES = 50;

/** A spreadsheet's header cells may hold line breaks. */
const MAX_HEADER_LINES = 8;

export interface Head {
  readonly dialect: Dialect;
  /** The line on which the header starts. */
  readonly headerLine: number;
  /** Where the first record after the header starts. */
  readonly bodyStart: number;
  readonly hasMark: boolean;
}

/** The settings that bear on finding a header. */
export interface HeadSettings extends HandSettings {
  readonly encoding: string;
  readonly delimiter?: string | undefined;
}

export interface FoundHead {
  readonly head: Head;
  /** The header's cells, as written. */
  readonly header: readonly string[];
  /** The sample may hold personal data, so it is never stored. */
  readonly readSample: (rows?: number) => Sample;
}

interface Line {
  readonly number: number;
  readonly text: string;
  readonly end: number;
}

interface Candidate {
  readonly cells: readonly string[];
  readonly delimiter: string;
  readonly line: number;
  readonly end: number;
}

const SAVE_AS = 'Export the orders as CSV, JSON Lines, Parquet or an .xlsx workbook.';

/** Finds a file's header and its delimiter, below any lines of titles. */
export function readHead(file: string, head: Buffer, settings: HeadSettings): FoundHead {
  if (looksBinary(head)) throw new RefusedFile(file, 'binary_file', `it is binary, not text. ${SAVE_AS}`);
  const lines = firstLines(head, settings.encoding);
  if (lines.length === 0) throw new RefusedFile(file, 'empty_file', 'it is empty. Export the orders again.');

  const declared = /^"?sep=(.)"?[,;\t|]*\s*$/i.exec(lines[0]?.text ?? '')?.[1];
  const preferred = [declared, settings.delimiter].flatMap((one) =>
    one && /^[^\w"\x80-\uffff]$/.test(one) ? one : [],
  );
  const header = findHeader(lines, [...new Set([...preferred, ...DELIMITERS])], handMappingsOf(settings));
  if (!header || header.end >= HEAD_BYTES) throw new RefusedFile(file, 'no_header', `it has no header. ${SAVE_AS}`);

  const cells = withoutEmptyTail(header, lines);
  if (cells.length > MAX_COLUMNS) {
    throw new RefusedFile(
      file,
      'too_many_columns',
      `it has ${cells.length} columns, and the limit is ${MAX_COLUMNS}. Export fewer columns.`,
    );
  }
  const dialect = { delimiter: header.delimiter, width: cells.length };
  const isWholeFile = head.length < HEAD_BYTES;
  const source = { head, isWholeFile, bodyStart: header.end, dialect, codePage: settings.encoding };
  return {
    head: { dialect, headerLine: header.line, bodyStart: header.end, hasMark: hasMark(head) },
    header: cells,
    readSample: (rows) => readSample(source, rows),
  };
}

const hasMark = (head: Buffer): boolean => head.toString('hex', 0, 3) === 'efbbbf';

function firstLines(head: Buffer, codePage: string): Line[] {
  const lines: Line[] = [];
  for (
    let start = hasMark(head) ? 3 : 0, number = 1;
    start < head.length && lines.length < 2 * MAX_TITLE_LINES;
    number++
  ) {
    const end = nextLineStart(head, start + 1);
    const bytes = head.subarray(start, end);
    const text = isUtf8(bytes) ? bytes.toString().replace(/^\ufeff/, '') : decode(bytes, codePage);
    if (/[^\s,;|]/.test(text)) lines.push({ number, text, end });
    start = end;
  }
  return lines;
}

/** The first line with the header of a known layout. Where there is none, the line that most looks like a header. */
function findHeader(
  lines: readonly Line[],
  delimiters: readonly string[],
  hands: readonly HandMapping[],
): Candidate | undefined {
  const candidates: Candidate[] = [];
  for (let first = 0; first < Math.min(lines.length, MAX_TITLE_LINES); first++) {
    for (const delimiter of delimiters) {
      const candidate = recordAt(lines, first, delimiter);
      if (!candidate) continue;
      const cells = candidate.cells.slice(0, MAX_COLUMNS);
      if (!isMostlyValues(cells) && isKnownHeader(cells, hands)) return candidate;
      candidates.push(candidate);
    }
  }
  const widest = Math.max(...candidates.map(({ cells }) => cells.length));
  // A line that a wrong delimiter splits is much narrower than the table. Of equal scores, the first of the widest wins.
  const [best] = candidates
    .filter(({ cells }) => cells.length >= Math.min(widest, 3))
    .map((candidate) => ({ candidate, score: headerScore(candidate.cells.slice(0, MAX_COLUMNS), hands) }))
    .sort((a, b) => b.score - a.score || b.candidate.cells.length - a.candidate.cells.length);
  return best?.candidate;
}

function recordAt(lines: readonly Line[], first: number, delimiter: string): Candidate | undefined {
  let text = '';
  for (const { text: more, end } of lines.slice(first, first + MAX_HEADER_LINES)) {
    text += more;
    const record = text.replace(/[\r\n]+$/, '');
    const cells = record.includes('"') ? readLeniently(record, delimiter) : record.split(delimiter);
    if (cells) return { cells, delimiter, end, line: lines[first]?.number ?? 1 };
  }
  return undefined;
}

/** A header may end in delimiters that its rows lack. Its unnamed last columns count only if a row uses them. */
function withoutEmptyTail({ cells, delimiter, end }: Candidate, lines: readonly Line[]): readonly string[] {
  const named = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  if (named === cells.length) return cells;
  const rows = lines.filter((line) => line.end > end).map(({ text }) => readLeniently(text, delimiter));
  return rows.some((row) => row?.length === cells.length) ? cells : cells.slice(0, named);
}

/** Random bytes are a tenth control characters. Text has tabs and line ends, and at most a few strays. */
function looksBinary(head: Buffer): boolean {
  const sample = head.subarray(0, 4096);
  const controls = sample.filter((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x20)).length;
  return controls > Math.max(sample.length / 25, 16);
}
