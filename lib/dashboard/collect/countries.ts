import codes from 'i18n-iso-countries/codes.json' with { type: 'json' };
import english from 'i18n-iso-countries/langs/en.json' with { type: 'json' };

/** The languages in which a country's name is recognized. Irish is included for "Éire". */
const LANGUAGES = [
  'en',
  'de',
  'fr',
  'es',
  'it',
  'pt',
  'nl',
  'pl',
  'sv',
  'da',
  'nb',
  'fi',
  'cs',
  'tr',
  'ru',
  'ja',
  'zh',
  'ko',
  'ga',
];

/** Names in use that neither ISO nor Unicode lists. */
const ALIASES: Readonly<Record<string, readonly string[]>> = {
  CD: ['DR Congo', 'DRC'],
  CN: ['Mainland China'],
  GB: ['England', 'Scotland', 'Wales', 'Northern Ireland', 'Britain'],
  JE: ['Channel Islands'],
  KR: ['Korea'],
  MK: ['Macedonia'],
  NL: ['Holland'],
  SZ: ['Swaziland'],
  ZA: ['RSA'],
};

const normalize = (name: string): string =>
  name
    .normalize('NFD')
    .toLowerCase()
    .replace(/^the /, '')
    .replace(/[^\p{L}]/gu, '');

/** Returns a function that finds a country's ISO 3166 number from its name or code. */
export function countryNumbers(): (name: string) => string | undefined {
  const numbers = new Map<string, string>();
  const add = (namesOf: (alpha2: string, alpha3: string) => string | readonly string[] | undefined): void => {
    for (const [alpha2 = '', alpha3 = '', number = ''] of codes) {
      for (const name of [namesOf(alpha2, alpha3) ?? []].flat()) {
        if (!numbers.has(normalize(name))) numbers.set(normalize(name), number);
      }
    }
  };
  const official: Readonly<Record<string, string | string[]>> = english.countries;
  add((alpha2, alpha3) => [alpha2, alpha3]);
  add((alpha2) => ALIASES[alpha2]);
  add((alpha2) => official[alpha2]);
  for (const language of LANGUAGES) {
    const names = new Intl.DisplayNames(language, { type: 'region' });
    add((alpha2) => names.of(alpha2));
  }
  return (name) => numbers.get(normalize(name));
}
