import { isAscii, isUtf8 } from 'node:buffer';
import { hasMojibake, looksLikeOtherCodePage } from './garbled-text.js';
import {
  countLineEnds,
  type Dialect,
  isLineStart,
  MAX_RECORD_BYTES,
  nextLineStart,
  QUOTE,
  RecordScanner,
} from './records.js';

/** A file's id is the hash of the hashes of blocks of this size. Changing it would change every id. */
const HASH_BLOCK_BYTES = 2 ** 20;

const SLICE_BYTES = 4096;

/** A chunk owns the records that start from `start` up to `end`. All are offsets in the file. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** A range with the bytes around it that are needed to read it alone. */
export interface Window extends ByteRange {
  readonly bytes: Buffer;
  /** Where `bytes` begins in the file. */
  readonly offset: number;
}

interface SuspectLines {
  count: number;
  /** The line ends between the chunk's start and the first such line. */
  readonly lineEndsBefore: number;
}

/** What can be learned from one chunk alone, so that chunks can be surveyed in parallel. */
export interface Survey {
  /** The SHA-256, in hex, of each fixed-size block that starts in the chunk. */
  readonly hashes: readonly string[];
  readonly lineEnds: number;
  /** Where the first record after this chunk starts, if the chunk's first line starts a record. */
  readonly exit: number;
  /** The chunk may start inside a quoted field. This gives the exit for each possible first record, where it is not `exit`. */
  readonly exitByEntry: Readonly<Record<number, number>>;
  /** Of the lines that are not plain ASCII, how many are valid UTF-8 and how many are not. */
  readonly utf8Lines: number;
  readonly otherLines: number;
  /** Lines that are not UTF-8 and do not look like Windows-1252 either. */
  readonly otherCodePage?: SuspectLines;
  /** Lines of valid UTF-8 whose text is garbled. */
  readonly mojibake?: SuspectLines;
  /** Where the first line over the size limit starts. */
  readonly longLineAt?: number;
}

export function windowAround({ start, end }: ByteRange, size: number): ByteRange {
  return { start: Math.max(start - 1, 0), end: Math.min(end + Math.max(MAX_RECORD_BYTES, HASH_BLOCK_BYTES) + 3, size) };
}

/** @param bodyStart Where the first record after the header starts. */
export async function surveyChunk(window: Window, dialect: Dialect, bodyStart: number): Promise<Survey> {
  const hashes = hashBlocks(window);
  const { bytes, offset } = window;
  const start = window.start - offset;
  const end = window.end - offset;
  const firstLine = window.start === 0 ? 0 : nextLineStart(bytes, start);
  return {
    lineEnds: countLineEnds(bytes, start, end),
    ...findExits(window, dialect, Math.max(firstLine, bodyStart - offset)),
    ...checkLines(window, firstLine),
    hashes: await hashes,
  };
}

/** Web Crypto hashes on other threads, while the main thread scans the lines. */
function hashBlocks({ bytes, offset, start, end }: Window): Promise<string[]> {
  const hashes: Promise<string>[] = [];
  for (let at = Math.ceil(start / HASH_BLOCK_BYTES) * HASH_BLOCK_BYTES; at < end; at += HASH_BLOCK_BYTES) {
    const block = bytes.subarray(at - offset, at - offset + HASH_BLOCK_BYTES);
    hashes.push(
      crypto.subtle
        .digest('SHA-256', block as Uint8Array<ArrayBuffer>)
        .then((hash) => Buffer.from(hash).toString('hex')),
    );
  }
  return Promise.all(hashes);
}

function findExits(window: Window, dialect: Dialect, entry: number): Pick<Survey, 'exit' | 'exitByEntry'> {
  const { bytes, offset } = window;
  const end = window.end - offset;
  const scanner = new RecordScanner(bytes, dialect);

  // A line with no quote is always a whole record, so the scan jumps from quote to quote.
  const innerLines: number[] = [];
  let at = entry;
  for (let quote = bytes.indexOf(QUOTE, at); at < end && quote >= 0; quote = bytes.indexOf(QUOTE, at)) {
    let line = quote;
    while (line > at && !isLineStart(bytes, line)) line--;
    if (line >= end) break;
    scanner.scan(line);
    for (let left = scanner.lines - 1; left > 0; left--) {
      line = nextLineStart(bytes, line + 1);
      if (line < end) innerLines.push(line);
    }
    at = scanner.next;
  }
  const exit = at >= end ? at : nextLineStart(bytes, end);

  // The true first record may instead start on a line that the scan above took for the inside of a quoted field. A scan
  // from such a line either rejoins the scan above, and has its exit, or leaves the chunk first.
  const exits = new Map<number, number>();
  const exitByEntry: Record<number, number> = {};
  for (const line of innerLines.reverse()) {
    scanner.scan(line);
    const lineExit = scanner.next >= end ? scanner.next : (exits.get(scanner.next) ?? exit);
    exits.set(line, lineExit);
    if (lineExit !== exit) exitByEntry[line + offset] = lineExit + offset;
  }
  return { exit: exit + offset, exitByEntry };
}

type LineChecks = Pick<Survey, 'utf8Lines' | 'otherLines' | 'otherCodePage' | 'mojibake' | 'longLineAt'>;

/** Checks the encoding and the length of each line. Slices that are all ASCII are skipped whole, for speed. */
function checkLines(window: Window, firstLine: number): LineChecks {
  const { bytes, offset } = window;
  const end = window.end - offset;
  const checks: { -readonly [Key in keyof LineChecks]: LineChecks[Key] } = { utf8Lines: 0, otherLines: 0 };
  const addSuspect = (kind: 'otherCodePage' | 'mojibake', line: number): void => {
    checks[kind] ??= { count: 0, lineEndsBefore: countLineEnds(bytes, window.start - offset, line) };
    checks[kind].count++;
  };
  for (let slice = firstLine, sliceEnd = 0; slice < end; slice = sliceEnd) {
    sliceEnd = nextLineStart(bytes, Math.min(slice + SLICE_BYTES, end));
    if (sliceEnd - slice <= MAX_RECORD_BYTES && isAscii(bytes.subarray(slice, sliceEnd))) continue;
    for (let line = slice, lineEnd = 0; line < sliceEnd; line = lineEnd) {
      lineEnd = nextLineStart(bytes, line + 1);
      const text = bytes.subarray(line, lineEnd);
      if (text.length > MAX_RECORD_BYTES) return { ...checks, longLineAt: line + offset };
      if (isAscii(text)) continue;
      if (isUtf8(text)) {
        checks.utf8Lines++;
        if (hasMojibake(text)) addSuspect('mojibake', line);
      } else {
        checks.otherLines++;
        if (looksLikeOtherCodePage(text)) addSuspect('otherCodePage', line);
      }
    }
  }
  return checks;
}
