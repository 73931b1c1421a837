import { createHash } from 'node:crypto';
import type { Notice } from '../common/notice.js';
import type { ByteRange, Survey } from './survey.js';

export interface Chunk extends ByteRange {
  /** The offset of the chunk's first record. It is at or past `end` if no record starts in the chunk. */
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

/** Finds each chunk's first record and line number. A chunk's first record starts where the previous chunk's last one ends. */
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
 * Chooses between UTF-8 and the configured code page by a majority of lines, since text in a code page is hardly ever
 * valid UTF-8 by chance. Which code page a file uses cannot be proved from its bytes, so doubts are only warnings.
 *
 * @param lineOffset Added to the line numbers in warnings.
 */
export function settleEncoding(
  surveys: readonly Survey[],
  { isUtf8, codePage, lineOffset = 0 }: { isUtf8: boolean; codePage: string; lineOffset?: number },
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
  }
  const foreign = codePage === 'windows-1252' && describeLines(surveys, 'otherCodePage', lineOffset);
  if (foreign) {
    warnings.push({
      code: 'unlikely_code_page',
      message:
        `the text of ${foreign} is read as windows-1252, but looks like Central European, Cyrillic, Greek or an Asian ` +
        'script, and would be garbled. If so, retract the file and load it again with "encoding" set in the config, or ' +
        'save it as UTF-8.',
    });
  }
  const garbled = describeLines(surveys, 'mojibake', lineOffset);
  if (garbled) {
    warnings.push({
      code: 'garbled_text',
      message:
        `the text of ${garbled} was garbled before the file was saved, as when "é" becomes "Ã©". One product may appear ` +
        'under two names. Export the file again, and do not open it in a spreadsheet before loading it.',
    });
  }
  return { encoding, warnings };
}

/** Such as "line 7" or "line 7 and 2 more". Undefined if no chunk has such a line. */
function describeLines(
  surveys: readonly Survey[],
  kind: 'otherCodePage' | 'mojibake',
  lineOffset: number,
): string | undefined {
  let total = 0;
  let firstLine: number | undefined;
  let chunkLine = 1 + lineOffset;
  for (const { [kind]: suspects, lineEnds } of surveys) {
    total += suspects?.count ?? 0;
    if (suspects) firstLine ??= chunkLine + suspects.lineEndsBefore;
    chunkLine += lineEnds;
  }
  if (firstLine === undefined) return undefined;
  return total === 1 ? `line ${firstLine}` : `line ${firstLine} and ${total - 1} more`;
}
