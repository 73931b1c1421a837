import { isAscii, isUtf8 } from 'node:buffer';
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

/** What one chunk can tell without seeing the others. */
export interface Survey {
  /** Of the fixed blocks that start in the chunk, as hex. */
  readonly hashes: readonly string[];
  readonly lineEnds: number;
  /** Where the first record after this chunk starts, if the chunk's first line starts a record. */
  readonly exit: number;
  /** The exits that differ, by where the chunk's first record starts: its first lines may be the inside of a quote. */
  readonly exitByEntry: Readonly<Record<number, number>>;
  /** Lines beyond ASCII that are valid UTF-8, and that are not. */
  readonly utf8Lines: number;
  readonly otherLines: number;
  /** Those of the others with three bytes beyond ASCII in a row, which no Western word has. */
  readonly denseLines: number;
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
  const [start, end] = [window.start - offset, window.end - offset];
  const firstLine = window.start === 0 ? 0 : nextLineStart(bytes, start);
  return {
    lineEnds: countLineEnds(bytes, start, end),
    ...findExits(window, dialect, Math.max(firstLine, bodyStart - offset)),
    ...checkLines(window, firstLine),
    hashes: await hashes,
  };
}

/** On other threads, while this one reads the lines. */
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

  // A line with no quote is a record, so the walk jumps from quote to quote.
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

  // Any other entry is a line that the walk took for the inside of a record. From there a walk either meets this one
  // or leaves the chunk first.
  const exits = new Map<number, number>();
  const exitByEntry: Record<number, number> = {};
  for (const line of innerLines.reverse()) {
    scanner.scan(line);
    const own = scanner.next >= end ? scanner.next : (exits.get(scanner.next) ?? exit);
    exits.set(line, own);
    if (own !== exit) exitByEntry[line + offset] = own + offset;
  }
  return { exit: exit + offset, exitByEntry };
}

function checkLines(
  window: Window,
  firstLine: number,
): Pick<Survey, 'utf8Lines' | 'otherLines' | 'denseLines' | 'longLineAt'> {
  const { bytes, offset } = window;
  const end = window.end - offset;
  const counts = { utf8Lines: 0, otherLines: 0, denseLines: 0 };
  for (let slice = firstLine, sliceEnd = 0; slice < end; slice = sliceEnd) {
    sliceEnd = nextLineStart(bytes, Math.min(slice + SLICE_BYTES, end));
    if (sliceEnd - slice <= MAX_RECORD_BYTES && isAscii(bytes.subarray(slice, sliceEnd))) continue;
    for (let line = slice; line < sliceEnd; ) {
      const text = bytes.subarray(line, nextLineStart(bytes, line + 1));
      if (text.length > MAX_RECORD_BYTES) return { ...counts, longLineAt: line + offset };
      line += text.length;
      if (isAscii(text)) continue;
      const kind = isUtf8(text) ? 'utf8Lines' : 'otherLines';
      counts[kind]++;
      if (kind === 'otherLines' && /[\x80-\xff]{3}/.test(text.toString('latin1'))) counts.denseLines++;
    }
  }
  return counts;
}
