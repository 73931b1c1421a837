export const SEPARATORS = ['comma', 'semicolon', 'tab', 'space'] as const;

/** `space` is any run of spaces and tabs. */
export type Separator = (typeof SEPARATORS)[number];

export const SEPARATOR_BYTE: Readonly<Record<Separator, number>> = { comma: 44, semicolon: 59, tab: 9, space: 32 };
export const QUOTE = 34;

const { comma: COMMA, semicolon: SEMICOLON, tab: TAB, space: SPACE } = SEPARATOR_BYTE;

export function isLineEnd(byte: number | undefined): boolean {
  return byte === 10 || byte === 13 || byte === undefined;
}

/** How many lines hold each separator outside quotes. `space` counts only the lines that hold no other. */
interface Survey extends Record<Separator, number> {
  isAllNumbers: boolean;
}

function survey(text: Uint8Array): Survey {
  const found: Survey = { comma: 0, semicolon: 0, tab: 0, space: 0, isAllNumbers: true };
  for (let at = 0; at < text.length; at++) at = surveyLine(text, at, found);
  return found;
}

/** Returns where the line ends. Spaces and tabs count only between two words. */
function surveyLine(text: Uint8Array, from: number, found: Survey): number {
  let comma = 0;
  let semicolon = 0;
  let tab = 0;
  let space = 0;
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
      else if (byte < 48 || byte > 57) found.isAllNumbers = false;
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

/** One separator for the whole file, so that `whole milk` alone on a line stays one item where others have commas. */
export function detectSeparator(text: Uint8Array): { separator: Separator; isObvious: boolean } {
  const lines = survey(text);
  const { comma, semicolon, tab, space, isAllNumbers } = lines;
  if (comma + semicolon === 0 && (isAllNumbers || tab === 0 || tab < space)) {
    return { separator: 'space', isObvious: isAllNumbers || tab + space === 0 };
  }
  const separator = comma >= Math.max(semicolon, tab) ? 'comma' : semicolon >= tab ? 'semicolon' : 'tab';
  const hasRival = comma + semicolon + tab > lines[separator];
  const spacesMaySplit = separator === 'tab' || isAllNumbers ? space > 0 : space > lines[separator];
  return { separator, isObvious: !hasRival && !spacesMaySplit };
}
