import { COMMON_NAMES } from './common-names.js';
import { withoutAccents } from './header-words.js';

// The exported patterns are written so that both JavaScript and DuckDB can run them.

/** The last part has letters only, so that a price such as 2@1.50 is no address. */
export const EMAIL = String.raw`[\p{L}\p{N}._%+-]+@(?:[\p{L}\p{N}-]+\.)+\p{L}{2,}`;

/** The 15 or 16 digits of a payment card, by its issuer's prefix. Barcodes have 8, 12, 13 or 14. */
export const CARD = String.raw`\b(?:(?:4\d|5[1-5]|2[2-7]|35|6[0245])\d\d(?:[ -]?\d{4}){3}|3[47]\d\d[ -]?\d{6}[ -]?\d{5})\b`;

/** Only forms that are written as a phone number is. A bare run of digits could be any id. */
export const PHONE = `(?:${[
  String.raw`\(?\+\d(?:[ ()-]{0,2}\d){8,14}`, // +44 20 7946 0000
  String.raw`\(\d{2,5}\) ?\d{3,5}[ -]?\d{4}`, // (202) 555-0100
  String.raw`(?:1-)?[2-9]\d\d-\d{3}-\d{4}|[2-9]\d\d\.\d{3}\.\d{4}`, // 202-555-0100
  String.raw`0\d(?:[ .]\d\d){4}|0\d \d{4} \d{4}`, // 01 99 00 12 34
  String.raw`0[1-9]\d{1,3}[ /]\d(?: ?\d){5,7}`, // 07700 900123
].join('|')})`;

/** A word that makes the digits after it a phone number, in any form. */
export const PHONE_LABEL = String.raw`\b(?:tel|phone|mobile|call|whatsapp|telefon|sdt|sđt)[.: ]{1,3}`;

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'u');

const WHOLE_EMAIL = whole(EMAIL);
const WHOLE_CARD = whole(CARD);
const WHOLE_PHONE = whole(String.raw`${PHONE}(?: ?(?:x|ext\.?) ?\d+)?`);
const MASKED_CARD = /[*x•]{4}[ -]?\d{4}$/i;
const NATIONAL_PHONE = /^0[1-9]\d{8,9}$/;
const LOOSE_PHONE = /^[\d ()+./-]{7,24}$/;
const IP_ADDRESS = /^(?:\d{1,3}\.){3}\d{1,3}$/;

/** British, Canadian, Dutch and ZIP+4. Other postcodes are plain numbers. */
const POSTCODE =
  /^(?:[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}|[A-Z]\d[A-Z] \d[A-Z]\d|\d{4} (?!ML|GB|MB|MM|MG|KG)[A-Z]{2}|\d{5}-\d{4})$/;

/** A street with a house number, in text without case or accents. */
const STREET = new RegExp(
  [
    String.raw`\b\d+[a-z]?,? (?:[a-z\d.']+ ){1,3}(?:street|st|road|rd|avenue|ave|lane|ln|(?<!hard |flash |usb )drive|dr|boulevard|blvd|court|ct|place|way|close|terrace|crescent|highway)\b`,
    String.raw`\b\d+[a-z]?,? (?:rue|avenue|boulevard|chemin|allee|impasse|duong|pho) [a-z]`,
    String.raw`(?:^|, )(?:calle|avenida|av\.|carrera|plaza|via|viale|piazza|corso|rua|travessa|ul\.|ulica|jalan|jl\.?) [a-z][a-z .']*,? \d`,
    String.raw`[a-z][ -]?(?:strasse|str\.|weg|gasse|platz|allee|straat|laan|gracht|plein|gatan|vagen|gade|vej|veien) \d`,
    String.raw`\bp\.? ?o\.? box \d`,
  ].join('|'),
);

/** The Luhn checksum, which every card number passes, and one in ten of other numbers. */
function passesLuhn(text: string): boolean {
  const digits = [...text.replace(/\D/g, '')].reverse().map(Number);
  const weighted = digits.map((digit, place) => (place % 2 === 0 ? digit : ((2 * digit) % 10) + Math.floor(digit / 5)));
  return weighted.reduce((sum, value) => sum + value, 0) % 10 === 0;
}

const isCard = (value: string): boolean => WHOLE_CARD.test(value) && passesLuhn(value);

/** Two to five words of letters, perhaps with a user name in brackets. */
export function hasShapeOfName(value: string): boolean {
  return /^[\p{L}\p{M}.'’-]+,?(?: [\p{L}\p{M}.'’-]+){1,4}(?: \(\S+\))?$/u.test(value);
}

/** Reads both "Given Family" and "Family, Given". */
function startsWithCommonName(value: string): boolean {
  const parts = withoutAccents(value).split(', ');
  return parts.some((part) => COMMON_NAMES.has(/^\p{L}+/u.exec(part)?.[0] ?? ''));
}

function shareOf(values: readonly string[], test: (value: string) => boolean): number {
  return values.length === 0 ? 0 : values.filter(test).length / values.length;
}

// Each function below takes the distinct values of one column, without the blank ones.

/** Whether the values are personal beyond doubt, so that not even a header such as Order Number says otherwise. */
export function areSurelyPersonal(values: readonly string[]): boolean {
  const isContact = (value: string): boolean =>
    WHOLE_EMAIL.test(value) || (value.startsWith('+') && WHOLE_PHONE.test(value));
  return shareOf(values, isContact) >= 0.5 || (values.length >= 3 && shareOf(values, isCard) >= 0.9);
}

/** Whether the values are phone numbers, cards, postcodes or IP addresses. */
export function arePersonalNumbers(values: readonly string[]): boolean {
  // People write phone numbers in many ways, so some clear ones are enough where the others could be phone numbers too.
  const areMixedPhones =
    shareOf(values, (value) => LOOSE_PHONE.test(value)) >= 0.8 &&
    shareOf(values, (value) => WHOLE_PHONE.test(value)) >= 0.15;
  return (
    areMixedPhones ||
    shareOf(values, (value) => WHOLE_PHONE.test(value) || isCard(value) || MASKED_CARD.test(value)) >= 0.5 ||
    [NATIONAL_PHONE, POSTCODE, IP_ADDRESS].some((pattern) => shareOf(values, (value) => pattern.test(value)) >= 0.8)
  );
}

export function areAddresses(values: readonly string[]): boolean {
  return shareOf(values, (value) => STREET.test(withoutAccents(value))) >= 0.2;
}

/** @param knownNames Names in the same file, under headers that say so. */
export function areNames(values: readonly string[], knownNames: ReadonlySet<string>): boolean {
  const isKnown = (value: string): boolean => knownNames.has(value) || startsWithCommonName(value);
  const areFullNames = shareOf(values, hasShapeOfName) >= 0.7 && shareOf(values, isKnown) >= 0.25;
  const givenNames = values.filter((value) => COMMON_NAMES.has(withoutAccents(value)));
  const areGivenNames = givenNames.length >= Math.max(2, 0.3 * values.length);
  return areFullNames || areGivenNames;
}
