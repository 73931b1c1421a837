import { createHash } from 'node:crypto';
import type { Settings } from '../../../config/schema.js';
import { literal } from '../../../lake/sql.js';
import type { Kind } from '../../../sources/feed.js';
import { GUEST_PATTERN } from '../../../sources/values/guests.js';
import { blankAsNull, letting } from '../../../sources/values/text.js';

type Replacement = readonly [from: string, to: string];

/** What bronze stores in place of a customer's e-mail address or name. */
const hashOf = (text: string): string => createHash('sha256').update(text.trim().toLowerCase()).digest('hex');

/** Lake format 1 hashed these words like any other name, where their column's header suggested one. */
const HASHED_GUESTS = ['guest', 'walk-in', 'walk in', 'walk-in customer', 'anonymous', 'unknown', 'gast'].map(hashOf);

/** Bronze may hold a customer as written or as a hash, so both are replaced. An address or a name is never written out. */
function customerReplacements([from, to]: Replacement): Replacement[] {
  const isAddress = to.includes('@');
  const isName = to !== '' && !/\d/.test(to) && !new RegExp(GUEST_PATTERN, 'iu').test(to);
  return [
    [from, isAddress ? hashOf(to) : to],
    [hashOf(from), isAddress || isName ? hashOf(to) : to],
  ];
}

function withReplacements(value: string, replacements: readonly Replacement[]): string {
  if (replacements.length === 0) return value;
  const cases = replacements.map(([from, to]) => `WHEN upper(${literal(from.trim())}) THEN ${literal(to)}`);
  return letting('cell', value, `CASE upper(cell) ${cases.join(' ')} ELSE cell END`);
}

/** Applies the `valueMaps` setting to a field's typed value. A customer id that stands for a guest becomes null. */
export function mappedValue(value: string, field: string, kind: Kind, valueMaps: Settings['valueMaps']): string {
  const replacements: Replacement[] = Object.entries(valueMaps[field] ?? {});
  if (field === 'customer_id') {
    const customer = withReplacements(value, replacements.flatMap(customerReplacements));
    return blankAsNull(`regexp_replace(${customer}, '(?i)${GUEST_PATTERN}|^(${HASHED_GUESTS.join('|')})$', '')`);
  }
  const isUpperCase = kind === 'label' || kind === 'code';
  return withReplacements(
    value,
    isUpperCase ? replacements.map(([from, to]) => [from, to.toUpperCase()]) : replacements,
  );
}
