/** Unicode does not split these into a letter and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ß: 'ss', đ: 'd', ł: 'l', ø: 'o', æ: 'ae', ı: 'i' };

export function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[ßđłøæı]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

/** No header that names a column is longer. The limit bounds the work on a line of prose that is taken for a header. */
const MAX_HEADER_LENGTH = 120;

/** A header's words, without case or accents, and with one space between them. */
export function wordsOf(header: string): string {
  const spaced = header.slice(0, MAX_HEADER_LENGTH).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return withoutAccents(spaced)
    .replace(/\P{L}+/gu, ' ')
    .trim();
}

/** Alternatives for a regular expression, from a list with commas. A space in a phrase is optional. */
export function anyOf(list: string): string {
  const phrases = withoutAccents(list).split(/,\s+/);
  return `(?:${phrases.map((phrase) => phrase.replaceAll(' ', ' ?')).join('|')})`;
}
