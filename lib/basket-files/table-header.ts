import { RefusedFile, UsageError } from '../common/errors.js';
import type { FileText } from './file-text.js';
import { itemName } from './item-dictionary.js';
import { SEPARATOR_BYTE, type Separator } from './separator.js';
import { TableRecords } from './table-records.js';

/** What the user has said about the file. */
export interface ReadOptions {
  readonly separator?: Separator | undefined;
  readonly orderColumn?: string | undefined;
  readonly itemColumn?: string | undefined;
}

/** The header of a table with one product a row. */
export interface TableHeader {
  /** The byte between fields. */
  readonly delimiter: number;
  /** The position in the text at which the header starts. */
  readonly start: number;
  readonly names: readonly string[];
  /** Indexes into `names`. */
  readonly orderColumn: number;
  readonly itemColumn: number;
}

type Candidate = Omit<TableHeader, 'orderColumn' | 'itemColumn'>;

const PIPE = 124;
const DELIMITERS = [SEPARATOR_BYTE.comma, SEPARATOR_BYTE.semicolon, SEPARATOR_BYTE.tab, PIPE];

/** A report may have title lines above its header. We look past them only for columns that the user has named. */
const MAX_TITLE_LINES = 50;

// Names that we recognize, in lower case with only their letters and digits. Earlier patterns are preferred.
const ORDER_NAMES = [
  /^(order|invoice|transaction|receipt|basket|ticket|bill)(id|no|nr|number)$/,
  /^(order|invoice|transaction|receipt|basket)$/,
];
const ITEM_NAMES = [
  /^(sku|stockcode|(product|article)(id|no|code|number)|itemcode)$/,
  /^(item|product|article)(name|description)?$/,
  /^description$/,
];

/**
 * Finds the header that has both an order column and an item column.
 *
 * @returns `undefined` if the file is empty, or the user named no column and the first line is not such a header.
 * @throws If the user named a column and no header has both.
 */
export function findTableHeader(file: string, text: FileText, options: ReadOptions): TableHeader | undefined {
  const isRequested = options.orderColumn !== undefined || options.itemColumn !== undefined;
  if (options.separator === 'space') {
    if (!isRequested) return undefined;
    throw new UsageError('invalid_setting', 'Spaces cannot separate the columns of a table. Leave out --separator.');
  }
  const delimiters = options.separator ? [SEPARATOR_BYTE[options.separator]] : DELIMITERS;
  const candidates = delimiters
    .flatMap((delimiter) => firstRecords(text, delimiter, isRequested ? MAX_TITLE_LINES : 1))
    .sort((a, b) => a.start - b.start || b.names.length - a.names.length);
  for (const candidate of candidates) {
    const orderColumn = findColumn(candidate.names, options.orderColumn, ORDER_NAMES);
    const itemColumn = findColumn(candidate.names, options.itemColumn, ITEM_NAMES);
    if (orderColumn === undefined || itemColumn === undefined) continue;
    if (orderColumn !== itemColumn) return { ...candidate, orderColumn, itemColumn };
    throw new UsageError('invalid_setting', 'The order and the item need a column each. Name two different columns.');
  }
  const likeliest = candidates.find(({ names }) => names.length > 1) ?? candidates[0];
  if (!isRequested || !likeliest) return undefined;
  throw missingColumn(file, likeliest.names, options);
}

function firstRecords({ bytes, decode, start }: FileText, delimiter: number, count: number): Candidate[] {
  const records = new TableRecords(bytes, delimiter, start);
  const candidates: Candidate[] = [];
  while (candidates.length < count && records.next()) {
    const names = Array.from({ length: records.width }, (_, column) => {
      const field = records.field(column);
      return field ? itemName(decode(bytes.subarray(field.start, field.end)), field.isQuoted) : '';
    });
    candidates.push({ delimiter, start: records.recordStart, names });
  }
  return candidates;
}

/** The column that the user named, preferring an exact match of case, or else the one with a name that we recognize. */
function findColumn(names: readonly string[], given: string | undefined, known: readonly RegExp[]): number | undefined {
  if (given === undefined) {
    const plainNames = names.map((name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''));
    return known.map((pattern) => plainNames.findIndex((name) => pattern.test(name))).find((column) => column >= 0);
  }
  const wanted = itemName(given, false);
  const anyCase = names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  return [names.indexOf(wanted), anyCase].find((column) => column >= 0);
}

function missingColumn(file: string, names: readonly string[], options: ReadOptions): RefusedFile {
  const lacksOrder = findColumn(names, options.orderColumn, ORDER_NAMES) === undefined;
  const given = lacksOrder ? options.orderColumn : options.itemColumn;
  const role = lacksOrder ? 'order' : 'item';
  const cause = given === undefined ? `it is not clear which column holds the ${role}` : `it has no column "${given}"`;
  const choices = names.map((name) => `"${name}"`).join(', ');
  return new RefusedFile(file, 'missing_column', `${cause}. Give --${role}-column one of these: ${choices}.`);
}
