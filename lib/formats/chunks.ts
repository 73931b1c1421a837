import { createHash } from 'node:crypto';
import type { Notice } from '../common/notice.js';
import type { ByteRange, Survey } from './survey.js';

export interface Chunk extends ByteRange {
  /** Where its first record starts. At or past `end` where it has none. */
  readonly entry: number;
  /** The number of the line that holds the byte at `start`, from 1. */
  readonly line: number;
}

export function cutRanges(size: number, chunkBytes: number): ByteRange[] {
  return Array.from({ length: Math.ceil(size / chunkBytes) }, (_, index) => rangeAt(index, size, chunkBytes));
}

export function rangeAt(index: number, size: number, chunkBytes: number): ByteRange {
  return { start: index * chunkBytes, end: Math.min((index + 1) * chunkBytes, size) };
}

/** Threads the chunks' surveys together: each chunk's exit is the next one's entry. */
export function settleChunks(
  ranges: readonly ByteRange[],
  surveys: readonly Survey[],
  bodyStart: number,
  firstLine = 1,
): Chunk[] {
  let entry = bodyStart;
  let line = firstLine;
  return ranges.map((range, index) => {
    const chunk = { ...range, entry, line };
    const survey = surveys[index];
    if (!survey) throw new Error(`Chunk ${index} was not surveyed`);
    if (entry < range.end) entry = survey.exitByEntry[entry] ?? survey.exit;
    line += survey.lineEnds;
    return chunk;
  });
}

export function contentId(surveys: readonly Survey[]): string {
  const hash = createHash('sha256');
  for (const { hashes } of surveys) for (const block of hashes) hash.update(block, 'hex');
  return hash.digest('hex').slice(0, 32);
}

/**
 * Text in a legacy code page is hardly ever valid UTF-8 by chance, so the kind of line that is commoner decides. Which
 * code page it is cannot be told from the bytes.
 */
export function settleEncoding(
  surveys: readonly Survey[],
  { isUtf8, codePage }: { readonly isUtf8: boolean; readonly codePage: string },
): { encoding: string; warnings: Notice[] } {
  const utf8 = surveys.reduce((sum, { utf8Lines }) => sum + utf8Lines, 0);
  const other = surveys.reduce((sum, { otherLines }) => sum + otherLines, 0);
  const encoding = isUtf8 || other <= utf8 ? 'utf-8' : codePage;
  const warnings: Notice[] = [];
  if (encoding === 'utf-8' && other > 0) {
    warnings.push({
      code: 'mixed_encodings',
      message: `it is UTF-8, but ${other} of its lines are not, and are read as ${codePage}. Save it in one encoding.`,
    });
  } else if (encoding !== 'utf-8' && utf8 > 0) {
    warnings.push({
      code: 'mixed_encodings',
      message: `it is read as ${encoding}, but ${utf8} of its lines look like UTF-8 and may be garbled. Save it in one encoding.`,
    });
  } else if (encoding === 'windows-1252' && 2 * surveys.reduce((sum, { denseLines }) => sum + denseLines, 0) > other) {
    warnings.push({
      code: 'unlikely_code_page',
      message:
        'it is read as windows-1252, but its text looks like Cyrillic, Greek or an Asian script, and would be garbled. ' +
        'If so, retract it and load it again with "encoding" set in the config, or save it as UTF-8.',
    });
  }
  return { encoding, warnings };
}
