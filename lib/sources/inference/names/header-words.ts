import { distance } from 'fastest-levenshtein';
import { headerKey, UNIT_SUFFIX } from '../../columns.js';
import { currencyOf } from '../../currencies.js';
import { type Concept, VOCABULARY } from './vocabulary.js';

/** What the words of a header say. */
export interface HeaderWords {
  /** The header as a key, with and without a unit such as `(€)`. */
  readonly keys: readonly string[];
  readonly concepts: ReadonlySet<Concept>;
  /** Whether it also has a word that is not in the vocabulary. */
  readonly hasUnknownWord: boolean;
  /** The currency that it names, as in `order_value_EUR`. */
  readonly currency: string | undefined;
}

/** Longer text is a sentence or a cell of data, and its words are not looked up. */
const MAX_HEADER_LENGTH = 80;

const MAX_PHRASE_WORDS = 4;

/** Scripts that are written without spaces. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

/** The only two-letter words that count inside a compound such as `ORDERID`. Others would match by accident. */
const SHORT_PARTS = ['id', 'no', 'nr', 'dt', 'vk', 'ek'];

/** Two concepts that together stand for a third, as in "Price incl. VAT". */
const COMBINATIONS: readonly (readonly [first: Concept, second: Concept, result: Concept])[] = [
  ['with', 'tax', 'withTax'],
  ['after', 'tax', 'withTax'],
  ['without', 'tax', 'withoutTax'],
  ['before', 'tax', 'withoutTax'],
  ['after', 'discount', 'discounted'],
  ['with', 'discount', 'discounted'],
  ['before', 'discount', 'gross'],
  ['without', 'discount', 'gross'],
  ['sub', 'total', 'subtotal'],
];

let dictionary: Map<string, Concept[]> | undefined;

/** Built on first use, since a file in a known layout never needs it. */
function conceptsByWord(): Map<string, Concept[]> {
  if (dictionary) return dictionary;
  dictionary = new Map();
  for (const [concept, words] of Object.entries(VOCABULARY) as [Concept, string][]) {
    for (const key of words.split(/\s+/).map(headerKey)) dictionary.set(key, [...(dictionary.get(key) ?? []), concept]);
  }
  return dictionary;
}

export function headerWords(header: string): HeaderWords {
  // Power BI writes `Table[Column]`.
  const name = /^[^[\]]*[^[\]\s]\[([^[\]]{4,}|[^[\]]*[a-z][^[\]]*)\]$/.exec(header)?.[1] ?? header;
  const keys = [headerKey(name), headerKey(name.replace(UNIT_SUFFIX, ''))];
  if (name.length > MAX_HEADER_LENGTH) return { keys, concepts: new Set(), hasUnknownWord: true, currency: undefined };

  const tokens = tokensOf(name);
  const concepts = new Set<Concept>();
  let hasUnknownWord = false;
  let currency: string | undefined;
  for (let at = 0; at < tokens.length; ) {
    const token = tokens[at] ?? '';
    const phrase = longestPhrase(tokens.slice(at, at + MAX_PHRASE_WORDS));
    const code = phrase ? undefined : currencyOf(token.toUpperCase());
    const found = phrase?.concepts ?? (code ? [] : conceptsInside(token));
    for (const concept of found ?? []) concepts.add(concept);
    hasUnknownWord ||= found === undefined;
    currency ??= code;
    at += phrase?.length ?? 1;
  }
  concepts.delete('filler');
  for (const [first, second, result] of COMBINATIONS) {
    if (!concepts.has(first) || !concepts.has(second)) continue;
    concepts.delete(first);
    concepts.delete(second);
    concepts.add(result);
  }
  return { keys, concepts, hasUnknownWord, currency };
}

function tokensOf(name: string): string[] {
  return (
    name
      .normalize('NFKC')
      // "Tax 5%" is an amount at that rate, and not a percentage.
      .replace(/\d[\d.,]*\s*%/g, ' ')
      .replaceAll('%', ' percent ')
      .replace(/[#№]/g, ' number ')
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
      .split(/[^\p{L}\p{M}]+/u)
      .map(headerKey)
      .filter((token) => token !== '')
  );
}

function lookUp(word: string): Concept[] | undefined {
  const words = conceptsByWord();
  return words.get(word) ?? (word.length > 3 && word.endsWith('s') ? words.get(word.slice(0, -1)) : undefined);
}

function longestPhrase(tokens: readonly string[]): { concepts: Concept[]; length: number } | undefined {
  for (let length = tokens.length; length > 0; length--) {
    const concepts = lookUp(tokens.slice(0, length).join(''));
    if (concepts) return { concepts, length };
  }
  return undefined;
}

/** The concepts of a token that is not itself in the vocabulary: a compound, or a word with one typing error. */
function conceptsInside(token: string): Concept[] | undefined {
  const parts = splitCompound(token, new Map());
  if (parts || token.length < 7 || UNSPACED.test(token)) return parts;
  const isNear = (word: string): boolean => word.length >= 7 && word[0] === token[0] && distance(word, token) === 1;
  for (const [word, concepts] of conceptsByWord()) if (isNear(word)) return concepts;
  return undefined;
}

/** Splits `QUANTITYORDERED` or `Auftragsdatum` into known words, longest first. Undefined where a piece is left over. */
function splitCompound(text: string, tried: Map<string, Concept[] | undefined>): Concept[] | undefined {
  if (text === '') return [];
  if (tried.has(text)) return tried.get(text);
  let result: Concept[] | undefined;
  for (let length = text.length; length > 0 && !result; length--) {
    const word = text.slice(0, length);
    const concepts = length > 2 || SHORT_PARTS.includes(word) || UNSPACED.test(word) ? lookUp(word) : undefined;
    const rest = concepts && splitCompound(text.slice(length), tried);
    if (concepts && rest) result = [...concepts, ...rest];
  }
  tried.set(text, result);
  return result;
}
