// Detects text that is, or will be, garbled by the wrong code page. One line is enough for a warning, so each pattern
// must be one that correct Western text practically never has.

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

/** Bytes beyond ASCII, except those that Windows-1252 uses for quotes, dashes, bullets, the ellipsis and a space. */
const HIGH_RUN = /[\x80-\x84\x86-\x90\x98-\x9f\xa1-\xff]{3,}/g;

/** Matched against bytes that were read as Latin-1. */
const OTHER_CODE_PAGE = anyOf(
  // Windows-1252 does not define these bytes.
  /[\x81\x8d\x8f\x90\x9d]/,
  // Shift JIS kana, whose second byte is often ASCII.
  /(?:[\x82\x83][\x40-\xf1]){3}/,
  // Big5, whose second byte is often ASCII too, as in "¯QÀs¯ù".
  /[\xa4-\xa8\xaf\xb6\xb8][A-Za-z\xa1-\xfe][\xa4-\xc6]/,
  // Polish and Slovak letters that Windows-1252 shows as symbols inside a word, as in "bia³y", "stó³" and "£ódŸ".
  /[A-Za-z][\xb3\xb9\xbe\xbf\x9f][a-z\xe0-\xff]|[\xe0-\xff][\xb3\xb9\xbf]|[a-z]{3}[\xb3\xb9]|\xa3[\xf3\xb9\xea]|\x9c\xe6/,
  // Czech ř, č, ě and ů, where ø, è, ì and ù never stand, as in "pøíbor", "kvìtina" and "stùl".
  /[\xd8\xf8\xc8\xe8][\xe1\xed\xfd]|[a-z]\xe8k|[A-Za-z][\xec\xf9][a-z]/,
);

/** Whether a line that is not UTF-8 seems to be in a code page other than Windows-1252. */
export function looksLikeOtherCodePage(line: Buffer): boolean {
  const text = line.toString('latin1');
  if (OTHER_CODE_PAGE.test(text)) return true;
  // In Cyrillic, Greek, Hebrew, Arabic and Asian code pages every letter is beyond ASCII. A Western word has at most
  // three such letters in a row, and has ASCII letters too.
  for (const { 0: run, index } of text.matchAll(HIGH_RUN)) {
    const isWholeWord = !/[A-Za-z]/.test(text.charAt(index - 1) + text.charAt(index + run.length));
    const isVaried = new Set(run).size >= 3 && /[\xc0-\xff]/.test(run);
    if (isVaried && (isWholeWord || run.length > 3)) return true;
  }
  return false;
}

/** How Windows-1252 shows a UTF-8 continuation byte. Quotes, dashes and the like are left out: they do follow letters. */
const CONTINUATION = '[\\x80-\\x9f¡-ª¬\\xad¯-º¼-¿€‚ƒ†‡ˆ‰ŠŒŽ˜šœžŸ]';

/** UTF-8 that was once read as Windows-1252 and saved again, as in "CafÃ©", "itâ€™s" and "Ð¿Ñ€". */
const MOJIBAKE = new RegExp(
  [
    `[ÃÂ]${CONTINUATION}`,
    `[a-z][ÃÂÄÅ](?:${CONTINUATION}|[\\xa0®™])`,
    `[Ð-Ù]${CONTINUATION}[Ð-Ù]`,
    `[ã-é](?![šž])${CONTINUATION}{2}`,
    'â€|â‚¬|à[¸¹]|á[º»]\\P{ASCII}|ï¿½',
  ].join('|'),
  'u',
);

/** Every character that starts mojibake begins with this byte in UTF-8. */
const LATIN_LEAD_BYTE = 0xc3;

/** Whether a line of valid UTF-8 was already garbled when it was saved. */
export function hasMojibake(line: Buffer): boolean {
  return line.includes(LATIN_LEAD_BYTE) && MOJIBAKE.test(line.toString());
}
