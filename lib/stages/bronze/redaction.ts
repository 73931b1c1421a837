import { CARD, EMAIL, PHONE, PHONE_LABEL } from '../../sources/personal/values.js';

// DuckDB expressions that take single personal values out of a text, and leave the rest of it.

/** A phone number is not part of a longer code, date or amount. DuckDB's patterns cannot look around, so they capture. */
const PHONE_IN_TEXT = String.raw`(^|[^\w.+/-])${PHONE}($|[^\w.:/-]|[.:]\D|[.:]$)`;

const LABELLED_PHONE = String.raw`(?i)(${PHONE_LABEL})\+?\d(?:[ ()-]{0,2}\d){6,14}`;

/** True wherever `withoutContacts` can change a text, and much cheaper. */
export function mayHoldContacts(text: string): string {
  return `regexp_matches(${text}, '@|${CARD}|${PHONE}|${LABELLED_PHONE}')`;
}

export function withoutEmails(text: string): string {
  return `CASE WHEN contains(${text}, '@') THEN regexp_replace(${text}, '${EMAIL}', '[e-mail]', 'g') ELSE ${text} END`;
}

/** The Luhn checksum: from the right, every second digit is doubled, and the digits of the results are summed. */
function passesLuhn(number: string): string {
  const digits = String.raw`list_reverse(CAST(regexp_extract_all(${number}, '\d') AS INTEGER[]))`;
  const weighted = 'CASE WHEN place % 2 = 1 THEN digit ELSE (2 * digit) % 10 + digit // 5 END';
  return `list_sum(list_transform(${digits}, lambda digit, place: ${weighted})) % 10 = 0`;
}

/** Redacts e-mail addresses, card numbers and phone numbers. */
export function withoutContacts(text: string): string {
  const cards = `list_filter(regexp_extract_all(${text}, '${CARD}'), lambda card: ${passesLuhn('card')})`;
  const noCards = `list_reduce(list_prepend(${text}, ${cards}), lambda rest, card: replace(rest, card, '[card]'))`;
  const noEmails = `regexp_replace(${noCards}, '${EMAIL}', '[e-mail]', 'g')`;
  const noLabelledPhones = String.raw`regexp_replace(${noEmails}, '${LABELLED_PHONE}', '\1[phone]', 'g')`;
  // A match uses up the character after it, which the next number may need as its start. A second pass finds that one.
  const noPhones = (inner: string): string =>
    String.raw`regexp_replace(${inner}, '${PHONE_IN_TEXT}', '\1[phone]\2', 'g')`;
  return noPhones(noPhones(noLabelledPhones));
}
