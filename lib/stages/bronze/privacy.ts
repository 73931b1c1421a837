import { type Columns, headerKey, INDEX_COLUMN, unmapped } from '../../sources/columns.js';
import { EMAIL, isPersonal } from '../../sources/personal-data.js';
import { asId, isMangledId, trimmed } from '../../sources/values/text.js';
import { sourceColumn } from './projection.js';

export interface Privacy {
  readonly withheld: readonly number[];
  /** Headers that the config keeps as they are. */
  readonly kept: readonly string[];
  /** Random, and kept nowhere in the lake. */
  readonly salt: string;
  readonly hmac: ((text: string) => string) | undefined;
}

/**
 * A file's rows without their personal data. Every value that enters the lake passes through here first, the unmapped
 * columns and the text of a malformed row too.
 */
export function withoutPersonalData(rows: string, columns: Columns, { withheld, kept, salt, hmac }: Privacy): string {
  const redacted = (cell: string): string =>
    `CASE WHEN contains(${cell}, '@') THEN regexp_replace(${cell}, '${EMAIL}', '[e-mail]', 'g') ELSE ${cell} END`;
  const headerAt = (position: number): string => columns.names[position] ?? '';
  const isKept = (position: number): boolean => kept.some((name) => headerKey(name) === headerKey(headerAt(position)));
  const others = unmapped(columns).filter((position) => headerAt(position) !== INDEX_COLUMN && !isKept(position));
  const replaced = others.map((position) => {
    const cell = sourceColumn(position);
    return `${withheld.includes(position) ? 'CAST(NULL AS VARCHAR)' : redacted(cell)} AS ${cell}`;
  });

  const customer = columns.fields.customer_id;
  const isNamed = customer !== undefined && isPersonal(headerAt(customer), kept);
  if (customer !== undefined && (hmac || !isKept(customer))) {
    replaced.push(`${standIn(sourceColumn(customer), isNamed, hmac)} AS ${sourceColumn(customer)}`);
  }
  // In a row that cannot be split there is no telling which part is personal.
  const isRawSafe = withheld.length === 0 && !isNamed && !(hmac && customer !== undefined);
  replaced.push(`${isRawSafe ? redacted('raw') : 'CAST(NULL AS VARCHAR)'} AS raw`);

  // Two rows that differ only in what is taken out are no duplicates, and the digest is what still tells them apart.
  const taken = `to_json([${others.map((position) => `coalesce(${trimmed(sourceColumn(position))}, '')`).join(', ')}])`;
  const isChanged = withheld.length > 0 ? 'true' : `contains(concat(${others.map(sourceColumn).join(', ')}), '@')`;
  const digest =
    others.length === 0 ? 'NULL' : `CASE WHEN ${isChanged} THEN left(sha256('${salt}' || ${taken}), 24) END`;
  return `(SELECT * REPLACE (${replaced.join(', ')}), CAST(${digest} AS VARCHAR) AS digest FROM ${rows})`;
}

/** An e-mail address, or a name, gives way to its hash. With a key, every id does. A rounded id stays one to reject. */
function standIn(cell: string, isNamed: boolean, hmac: Privacy['hmac']): string {
  const isPerson = `(contains(${cell}, '@')${isNamed ? String.raw` OR NOT regexp_matches(${cell}, '\d')` : ''})`;
  const id = `CASE WHEN ${isPerson} THEN lower(${asId(cell)}) ELSE ${asId(cell)} END`;
  return hmac
    ? `CASE WHEN ${isMangledId(cell)} THEN '0E+0' ELSE ${hmac(id)} END`
    : `CASE WHEN ${isPerson} THEN sha256(lower(${asId(cell)})) ELSE ${cell} END`;
}
