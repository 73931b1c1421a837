const PERSON = '(?:[ _-]?(?:customer|client|user|buyer|checkout|sale|order))?';

const WORDS = [
  '0+|-1',
  `(?:guest|walk[ _-]?ins?|anonymous|anon|unknown|unregistered|cash|counter)${PERSON}`,
  'no[ _-]customer|non[ _-]?member|not available|undefined',
  'gast(?:kunde|bestellung)?|laufkund(?:e|schaft)|barverkauf|anonym|unbekannt',
  'invit[ée]|anonyme|inconnu|client (?:de passage|comptoir)',
  'invitado|an[oóô]nimo|desconocido|consumidor final|p[uú]blico (?:en )?general',
  'ospite|anoniem|onbekend|convidado|visitante|go[sś][cć]|g[äæ]st|gjest|khách lẻ',
];

/** Matches, whatever its case, a whole customer id that stands for nobody. JavaScript and DuckDB read it alike. */
export const GUEST_PATTERN: string = `^(?:${WORDS.join('|')})$`;

const GUEST = new RegExp(GUEST_PATTERN, 'iu');

export function isGuest(text: string): boolean {
  return GUEST.test(text.trim());
}
