import { RefusedFile } from '../common/errors.js';
import type { Notice } from '../common/notice.js';
import { type Baskets, basketsFromPairs } from '../mining/mine.js';
import { BasketLines } from './basket-lines.js';
import { type FileText, readText } from './file-text.js';
import { ItemDictionary } from './item-dictionary.js';
import { readOrderTable } from './order-table.js';
import type { NamedPairs } from './pairs.js';
import { detectSeparator, type Separator } from './separator.js';
import { findTableHeader, type ReadOptions, type TableHeader } from './table-header.js';

const COLUMN_NAME = /^(item|product|sku|basket|order|invoice|transaction|member)s?[ _-]?(id|no|number|name|\d+)?$/i;

export interface BasketFile {
  readonly baskets: Baskets;
  /** The items' names, by id. They are sorted, so that the order of the lines changes no result. */
  readonly names: readonly string[];
  /** What was assumed or left out, and how to change that. */
  readonly warnings: readonly Notice[];
  /** The headers of the columns that were read, if the file is a table with one product a row. */
  readonly columns?: { readonly order: string; readonly item: string };
}

type Reading = NamedPairs & Pick<BasketFile, 'warnings' | 'columns'>;

/** Reads a file with one basket a line, or a table with a header and one product a row. */
export async function readBasketFile(file: string, options: ReadOptions = {}): Promise<BasketFile> {
  const text = await readText(file);
  const separator = options.separator ?? text.declaredSeparator;
  const header = findTableHeader(file, text, { ...options, separator });
  const table = header && readAsTable(file, text, header, options);
  const { basketIds, itemIds, ...reading } = table ?? readAsLines(file, text, separator, header !== undefined);

  const warnings = [...encodingWarnings(text), ...reading.warnings, ...caseWarnings(reading.names)];
  const names = renumberByName(itemIds, reading.names);
  return { ...reading, baskets: basketsFromPairs(basketIds, itemIds, names.length), names, warnings };
}

/** Returns `undefined` if the user named no column and the rows below the header do not look like a table's. */
function readAsTable(file: string, text: FileText, header: TableHeader, options: ReadOptions): Reading | undefined {
  const { isClearlyTable, refusal, ...table } = readOrderTable(file, text, header);
  const isRequested = options.orderColumn !== undefined || options.itemColumn !== undefined;
  if (!isRequested && !isClearlyTable) return undefined;
  if (refusal) throw refusal;
  const columns = { order: header.names[header.orderColumn] ?? '', item: header.names[header.itemColumn] ?? '' };
  if (table.itemIds.length > 0) return { ...table, columns };
  const reason = `no row fits the header and has both "${columns.order}" and "${columns.item}". Check the columns' names.`;
  throw new RefusedFile(file, 'empty_file', reason);
}

function readAsLines(file: string, text: FileText, known: Separator | undefined, hasTableHeader: boolean): Reading {
  const { separator, isObvious } = known ? { separator: known, isObvious: true } : detectSeparator(text.bytes);
  const dictionary = new ItemDictionary(text.bytes, text.decode);
  const pairs = {
    ...new BasketLines(file, text.bytes, separator).read(text.start, dictionary),
    names: dictionary.names,
  };
  if (pairs.itemIds.length === 0) {
    const reason = 'it is empty. Write one basket a line, with commas or spaces between the items.';
    throw new RefusedFile(file, 'empty_file', reason);
  }

  const warnings: Notice[] = [];
  if (!isObvious) {
    const message = `items were split at each ${separator}. If that is wrong, pass --separator.`;
    warnings.push({ code: 'separator_assumed', message });
  }
  if (hasTableHeader || startsWithHeader(pairs)) {
    warnings.push({
      code: 'header_read_as_basket',
      message:
        'the first line looks like a header, but counts as a basket. Remove it, or if the file has one product a row, ' +
        'pass --order-column and --item-column.',
    });
  }
  return { ...pairs, warnings };
}

/**
 * True if the first line holds a usual column name, and none of its items is on any later line. Ids are in order of
 * first appearance, so the first line's items have the lowest ids.
 */
function startsWithHeader({ basketIds, itemIds, names }: NamedPairs): boolean {
  const secondLine = basketIds.indexOf(1);
  if (secondLine < 0) return false;
  const firstLineItems = new Set(itemIds.subarray(0, secondLine)).size;
  return (
    names.slice(0, firstLineItems).some((name) => COLUMN_NAME.test(name)) &&
    itemIds.subarray(secondLine).every((id) => id >= firstLineItems)
  );
}

function encodingWarnings({ isWindows1252 }: FileText): Notice[] {
  const message = 'it is not UTF-8, so it was read as Latin-1 (Windows-1252).';
  return isWindows1252 ? [{ code: 'encoding_assumed', message }] : [];
}

/** Warns of the first two names that differ only in case. They are not merged, since two SKUs can differ in just that. */
function caseWarnings(names: readonly string[]): Notice[] {
  const byLowerCase = new Map<string, string>();
  for (const name of names) {
    const other = byLowerCase.get(name.toLowerCase());
    if (other) {
      const message = `"${other}" and "${name}" differ only in case, and count as two items. Spell them alike if they are one.`;
      return [{ code: 'items_differ_in_case', message }];
    }
    byLowerCase.set(name.toLowerCase(), name);
  }
  return [];
}

/** Renumbers `itemIds` in place in the order of their names, and returns the sorted names. */
function renumberByName(itemIds: Int32Array, names: readonly string[]): string[] {
  const sorted = names.toSorted();
  const idOfName = new Map(sorted.map((name, id) => [name, id]));
  const newIds = Int32Array.from(names, (name) => idOfName.get(name) ?? 0);
  for (let at = 0; at < itemIds.length; at++) itemIds[at] = newIds[itemIds[at] ?? 0] ?? 0;
  return sorted;
}
