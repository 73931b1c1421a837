import type { Chunk } from './chunks.js';
import { CR, countLineEnds, type Dialect, RecordScanner } from './records.js';
import type { Window } from './survey.js';

/** A chunk that the SQL engine can read as it is. */
export interface Regular {
  readonly text: Buffer;
  readonly rows: number;
  /** The line of the first row. Each further row is on the next. */
  readonly firstLine: number;
  readonly isCrLf: boolean;
}

/** Undefined unless every line is one well-formed row of the header's width, and all end alike. Most chunks are so. */
export function asRegular({ bytes, offset }: Window, chunk: Chunk, dialect: Dialect): Regular | undefined {
  const [start, end] = [chunk.entry - offset, chunk.end - offset];
  const scanner = new RecordScanner(bytes, dialect);
  let [at, rows, lineEnd] = [start, 0, 0];
  for (; at < end; at = scanner.next, rows++) {
    scanner.scan(at);
    if (!scanner.isStrict || scanner.lines > 1 || scanner.fields !== dialect.width || scanner.isBlank(at))
      return undefined;
    const own = scanner.next - scanner.end;
    if (own === 1 && bytes[scanner.end] === CR) return undefined;
    lineEnd ||= own;
    if (own !== lineEnd && own !== 0) return undefined;
  }
  // The engine would take a leading mark for the file's, and drop it.
  if (rows === 0 || bytes[start] === 0xef) return undefined;
  const firstLine = chunk.line + countLineEnds(bytes, chunk.start - offset, start);
  return { text: bytes.subarray(start, at), rows, firstLine, isCrLf: lineEnd === 2 };
}
