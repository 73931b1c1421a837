import { type Columns, isRowNumber, unmapped } from '../../sources/columns.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { isCodeHeader } from '../../sources/personal/headers.js';
import { isKept } from '../../sources/personal-data.js';
import { trimmed } from '../../sources/values/text.js';
import { hashedIfPersonal, mayHoldNames, pseudonymized } from './customer-id.js';
import { sourceColumn } from './projection.js';
import { mayHoldContacts, withoutContacts, withoutEmails } from './redaction.js';

export interface Privacy {
  /** The positions of the columns that are left out whole. */
  readonly withheld: readonly number[];
  /** The `keepPersonal` setting: headers of columns that stay as they are. */
  readonly kept: readonly string[];
  /** Random for each upload, and kept in no table. */
  readonly salt: string;
  /** Builds the keyed hash of a text, where customer ids are pseudonymized. */
  readonly hmac: ((text: string) => string) | undefined;
  /** False where the rows' text is known to have no `@`, which saves looking for e-mail addresses in each cell. */
  readonly hasAtSign?: boolean;
}

/** The source's columns, by what is taken out of them. The customer's column is in no group. */
interface Groups {
  readonly withheld: readonly string[];
  /** Mapped text, and unmapped barcodes and order numbers, whose digits must stay as they are. */
  readonly emailsOnly: readonly string[];
  /** Free text, and the other unmapped columns. */
  readonly allContacts: readonly string[];
}

const NO_TEXT = 'CAST(NULL AS VARCHAR)';

function groupColumns(columns: Columns, { withheld, kept }: Privacy): Groups {
  const headerAt = (position: number): string => columns.names[position] ?? '';
  const isOpen = (position: number): boolean =>
    !withheld.includes(position) && !isRowNumber(headerAt(position)) && !isKept(headerAt(position), kept);
  const { fields } = layoutNamed(columns.layout).feed;
  const isText = (field: string): boolean => ['text', 'label'].includes(fields[field]?.kind ?? '');
  // One column can serve two fields, such as the SKU and the description.
  const positionsOf = (isWanted: (field: string) => boolean): number[] => [
    ...new Set(Object.entries(columns.fields).flatMap(([field, at]) => (isWanted(field) ? [at] : []))),
  ];
  const freeText = positionsOf((field) => fields[field]?.isFreeText === true).filter(isOpen);
  const mappedText = positionsOf(isText).filter((position) => !freeText.includes(position));
  const others = unmapped(columns).filter(isOpen);
  const codes = others.filter((position) => isCodeHeader(headerAt(position)));
  return {
    withheld: withheld.map(sourceColumn),
    emailsOnly: [...mappedText, ...codes]
      .filter((position) => isOpen(position) && position !== columns.fields.customer_id)
      .map(sourceColumn),
    allContacts: [...freeText, ...others.filter((position) => !codes.includes(position))].map(sourceColumn),
  };
}

/**
 * Null in the usual row, which one pattern over all of its cells shows to be clean. Otherwise a list of the redacted cells.
 * As a list, the patterns are in the statement once, however many columns the file has.
 */
function redactedCells(cells: readonly string[]): string {
  if (cells.length === 0) return 'CAST(NULL AS VARCHAR[])';
  const isSuspect = mayHoldContacts(`concat_ws('|', ${cells.join(', ')})`);
  return `CASE WHEN ${isSuspect} THEN list_transform([${cells.join(', ')}], lambda cell: ${withoutContacts('cell')}) END`;
}

function mayLoseText({ withheld, emailsOnly, allContacts }: Groups, hasAtSign: boolean): boolean {
  return withheld.length + allContacts.length + (hasAtSign ? emailsOnly.length : 0) > 0;
}

/** Whether `withoutPersonalData` may give any row a digest. */
export function mayHaveDigests(columns: Columns, privacy: Privacy): boolean {
  return mayLoseText(groupColumns(columns, privacy), privacy.hasAtSign ?? true);
}

/** Two rows that differ only in what was taken out are not duplicates. This salted hash still tells them apart. */
function digestOf(groups: Groups, salt: string, hasAtSign: boolean): string {
  if (!mayLoseText(groups, hasAtSign)) return NO_TEXT;
  const { withheld, emailsOnly, allContacts } = groups;
  const cells = [...withheld, ...emailsOnly, ...allContacts].map((cell) => `coalesce(${trimmed(cell)}, '')`);
  const digest = `left(sha256('${salt}' || to_json([${cells.join(', ')}])), 24)`;
  if (withheld.length > 0) return digest;
  const mayBeChanged = ['redacted IS NOT NULL', ...emailsOnly.map((cell) => `contains(${cell}, '@')`)];
  return `CASE WHEN ${mayBeChanged.join(' OR ')} THEN ${digest} END`;
}

/**
 * A file's rows without their personal data, and with a `digest`. Every value that enters the lake passes through here
 * first, including the unmapped columns and the text of a malformed row.
 */
export function withoutPersonalData(rows: string, columns: Columns, privacy: Privacy): string {
  const { kept, salt, hmac, hasAtSign = true } = privacy;
  const groups = groupColumns(columns, privacy);
  const replaced = [
    ...groups.withheld.map((cell) => `${NO_TEXT} AS ${cell}`),
    ...(hasAtSign ? groups.emailsOnly : []).map((cell) => `${withoutEmails(cell)} AS ${cell}`),
    ...groups.allContacts.map((cell, index) => `coalesce(redacted[${index + 1}], ${cell}) AS ${cell}`),
  ];

  // A malformed row cannot be split into cells, so its text is kept only where no whole column is personal.
  let isRawSafe = groups.withheld.length === 0;
  const customer = columns.fields.customer_id;
  if (customer !== undefined) {
    const cell = sourceColumn(customer);
    const header = columns.names[customer] ?? '';
    if (hmac) {
      replaced.push(`${pseudonymized(cell, header, hmac)} AS ${cell}`);
      isRawSafe = false;
    } else if (!isKept(header, kept) && (hasAtSign || mayHoldNames(header))) {
      replaced.push(`${hashedIfPersonal(cell, header)} AS ${cell}`);
      isRawSafe &&= !mayHoldNames(header);
    }
  }
  replaced.push(`${isRawSafe ? `CASE WHEN raw IS NOT NULL THEN ${withoutContacts('raw')} END` : NO_TEXT} AS raw`);

  return `(
    SELECT * EXCLUDE (redacted) REPLACE (${replaced.join(', ')}), ${digestOf(groups, salt, hasAtSign)} AS digest
    FROM (SELECT *, ${redactedCells(groups.allContacts)} AS redacted FROM ${rows}))`;
}
