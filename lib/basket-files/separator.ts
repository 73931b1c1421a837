export const SEPARATORS = ['comma', 'semicolon', 'tab', 'space'] as const;

/** `space` is any run of spaces and tabs. */
export type Separator = (typeof SEPARATORS)[number];

export const SEPARATOR_BYTE: Readonly<Record<Separator, number>> = { comma: 44, semicolon: 59, tab: 9, space: 32 };
export const QUOTE = 34;
export const LF = 10;
export const CR = 13;
const DIGIT_0 = 48;
const DIGIT_9 = 57;

const { comma: COMMA, semicolon: SEMICOLON, tab: TAB, space: SPACE } = SEPARATOR_BYTE;

/** Reading past the end of the text gives `undefined`, which also ends a line. */
export function isLineEnd(byte: number | undefined): boolean {
  return byte === LF || byte === CR || byte === undefined;
}

/** How many lines hold each separator outside quotes. `space` counts only the lines that hold no other. */
interface SeparatorCounts extends Record<Separator, number> {
  isAllNumbers: boolean;
}

function countSeparators(text: Uint8Array): SeparatorCounts {
  const found: SeparatorCounts = { comma: 0, semicolon: 0, tab: 0, space: 0, isAllNumbers: true };
  for (let at = 0; at < text.length; at++) at = countInLine(text, at, found);
  return found;
}

/** Adds a line's separators to `found`, and returns where the line ends. Spaces and tabs count only between two words. */
function countInLine(text: Uint8Array, from: number, found: SeparatorCounts): number {
  let comma = 0;
  let semicolon = 0;
  let tab = 0;
  let space = 0;
  // The white space since the last word: a tab if there was one, else a space, or 0 for none.
  let gap = 0;
  let hasWord = false;
  let mayOpenQuote = true;
  let isQuoted = false;
  let at = from;
  for (; at < text.length; at++) {
    const byte = text[at] ?? 0;
    if (isLineEnd(byte)) break;
    if (isQuoted) {
      isQuoted = byte !== QUOTE;
    } else if (byte <= SPACE) {
      if (hasWord && gap !== TAB) gap = byte;
      mayOpenQuote = true;
    } else {
      if (gap === TAB) tab = 1;
      else if (gap === SPACE) space = 1;
      if (byte === COMMA) comma = 1;
      else if (byte === SEMICOLON) semicolon = 1;
      else if (byte < DIGIT_0 || byte > DIGIT_9) found.isAllNumbers = false;
      isQuoted = byte === QUOTE && mayOpenQuote;
      mayOpenQuote = isQuoted || byte === COMMA || byte === SEMICOLON;
      hasWord = true;
      gap = 0;
    }
  }
  found.comma += comma;
  found.semicolon += semicolon;
  found.tab += tab;
  if (comma + semicolon + tab === 0) found.space += space;
  return at;
}

/**
 * Chooses one separator for the whole file. That way `whole milk`, alone on a line, stays one item in a file whose
 * other lines have commas.
 */
export function detectSeparator(text: Uint8Array): { separator: Separator; isObvious: boolean } {
  const lines = countSeparators(text);
  const { comma, semicolon, tab, space, isAllNumbers } = lines;
  if (comma + semicolon === 0 && (isAllNumbers || tab === 0 || tab < space)) {
    return { separator: 'space', isObvious: isAllNumbers || tab + space === 0 };
  }
  const separator = comma >= Math.max(semicolon, tab) ? 'comma' : semicolon >= tab ? 'semicolon' : 'tab';
  const hasOtherSeparator = comma + semicolon + tab > lines[separator];
  const spacesMaySplit = separator === 'tab' || isAllNumbers ? space > 0 : space > lines[separator];
  return { separator, isObvious: !hasOtherSeparator && !spacesMaySplit };
}
