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

/** Undefined unless every line is one well-formed row of the header's width, and all have the same line end. This is the fast path. */
export function asRegular({ bytes, offset }: Window, chunk: Chunk, dialect: Dialect): Regular | undefined {
  const start = chunk.entry - offset;
  const end = chunk.end - offset;
  const scanner = new RecordScanner(bytes, dialect);
  let at = start;
  let rows = 0;
  let lineEndBytes = 0;
  for (; at < end; at = scanner.next, rows++) {
    scanner.scan(at);
    if (!scanner.isStrict || scanner.lines > 1 || scanner.fields !== dialect.width || scanner.isBlank(at))
      return undefined;
    const endBytes = scanner.next - scanner.end;
    if (endBytes === 1 && bytes[scanner.end] === CR) return undefined;
    lineEndBytes ||= endBytes;
    if (endBytes !== lineEndBytes && endBytes !== 0) return undefined;
  }
  // DuckDB would drop a byte-order mark at the start of the text, although here it is part of a cell.
  if (rows === 0 || bytes[start] === 0xef) return undefined;
  const firstLine = chunk.line + countLineEnds(bytes, chunk.start - offset, start);
  return { text: bytes.subarray(start, at), rows, firstLine, isCrLf: lineEndBytes === 2 };
}
