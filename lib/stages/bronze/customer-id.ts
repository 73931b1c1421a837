import { literal } from '../../lake/sql.js';
import { headerKey } from '../../sources/columns.js';
import { isIdHeader, personalKind } from '../../sources/personal/headers.js';
import { GUEST_PATTERN } from '../../sources/values/guests.js';
import { asId, isMangledId } from '../../sources/values/text.js';

// What bronze holds in place of a customer's name, e-mail address or id. These functions build DuckDB expressions.

const OWNER =
  'full|first|last|sur|given|family|middle|contact|customer|client|buyer|billing|shipping|recipient|shipto|billto|card|holder|user|employee';

/**
 * Under these headers, a name is put in lower case before its keyed hash. Never change the list: a customer in an
 * existing lake would get a second id.
 */
const CASELESS_HEADERS = new RegExp(
  [
    `^(${OWNER})*name$|^(employee|cashier|salesperson|recipient|contact|buyer|customer|client|kunde|cliente|klant)$|(${OWNER})company`,
    'vorname|nachname|kundenname|^nom(du)?(client)?$|prenom|^nombre(del?)?(cliente)?$|apellido|^(cog)?nome(cliente)?$|^(voor|achter|klant)?naam$',
    'email|^mail$|correo|courriel|add?ress|^addr|adres|street',
  ].join('|'),
);

const NAME_WITH_USER_NAME = String.raw`^\D+ \(\pL\S*\)\s*$`;

const isEmail = (cell: string): string => `contains(${cell}, '@')`;
const hasNoDigit = (cell: string): string => String.raw`NOT regexp_matches(${cell}, '\d')`;
const isGuest = (cell: string): string => `regexp_matches(${asId(cell)}, ${literal(GUEST_PATTERN)}, 'i')`;

/** The condition under which a cell of the customer column is personal, beside being an e-mail address. */
function isPersonalValue(cell: string, header: string): string | undefined {
  const hasUserName = `regexp_matches(${cell}, '${NAME_WITH_USER_NAME}')`;
  switch (personalKind(header)) {
    case 'party':
    case 'email':
      // Such a column can hold ids, as C123, which must still match those of other files.
      return `${hasNoDigit(cell)} OR ${hasUserName}`;
    case 'name':
      return String.raw`${hasNoDigit(cell)} OR regexp_matches(${cell}, '\pL')`;
    case undefined:
      return isIdHeader(header)
        ? undefined
        : String.raw`regexp_matches(${cell}, '^\D*\pL,? \pL\D*$') OR ${hasUserName}`;
    default:
      return 'true';
  }
}

/** Whether a customer column under this header can hold names or the like, and not only ids and e-mail addresses. */
export function mayHoldNames(header: string): boolean {
  return personalKind(header) !== undefined || !isIdHeader(header);
}

/** Replaces a personal value with the SHA-256 of its lower case. An id stays, and so does a word for a guest. */
export function hashedIfPersonal(cell: string, header: string): string {
  const isNamed = isPersonalValue(cell, header);
  const isHashed = isNamed ? `${isEmail(cell)} OR ((${isNamed}) AND NOT ${isGuest(cell)})` : isEmail(cell);
  return `CASE WHEN ${isHashed} THEN sha256(lower(${asId(cell)})) ELSE ${cell} END`;
}

/** Replaces every id with its keyed hash. A word for a guest stays. An id that a spreadsheet rounded is still rejected. */
export function pseudonymized(cell: string, header: string, hmac: (text: string) => string): string {
  const isCaseless = CASELESS_HEADERS.test(headerKey(header))
    ? `${isEmail(cell)} OR ${hasNoDigit(cell)}`
    : isEmail(cell);
  const id = `CASE WHEN ${isCaseless} THEN lower(${asId(cell)}) ELSE ${asId(cell)} END`;
  return `CASE WHEN ${isMangledId(cell)} THEN '0E+0' WHEN ${isGuest(cell)} THEN ${cell} ELSE ${hmac(id)} END`;
}
