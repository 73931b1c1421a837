import { RefusedFile } from '../common/errors.js';
import type { Notice } from '../common/notice.js';
import { counted } from '../common/text.js';
import { type FileText, lineAt } from './file-text.js';
import { ItemDictionary, NO_ITEM } from './item-dictionary.js';
import { type NamedPairs, PairList } from './pairs.js';
import type { TableHeader } from './table-header.js';
import { TableRecords } from './table-records.js';

export interface OrderTable extends NamedPairs {
  /** True if every row fits the header and some order has several rows, which a file of baskets would not do. */
  readonly isClearlyTable: boolean;
  /** Says which rows were left out. */
  readonly warnings: readonly Notice[];
  /** Set if the table could not be read to its end. */
  readonly refusal: RefusedFile | undefined;
}

/** Reads a table with one product a row. The rows of an order are one basket, wherever they are in the file. */
export function readOrderTable(file: string, text: FileText, header: TableHeader): OrderTable {
  const { bytes, decode } = text;
  const { names, orderColumn, itemColumn } = header;
  const orders = new ItemDictionary(bytes, decode);
  const items = new ItemDictionary(bytes, decode);
  const pairs = new PairList();
  const incomplete = new SkippedRows({ code: 'incomplete_rows', reason: 'the order or the item is blank' });
  const tooWide = new SkippedRows({ code: 'too_many_fields', reason: 'there are more fields than headers' });

  const records = new TableRecords(bytes, header.delimiter, header.start);
  const idIn = (dictionary: ItemDictionary, column: number): number => {
    const field = records.field(column);
    return field ? dictionary.idAt(field.start, field.end, field.isQuoted) : NO_ITEM;
  };
  records.next();
  while (records.next()) {
    if (records.width > names.length) {
      tooWide.add(records.recordStart);
      continue;
    }
    const order = idIn(orders, orderColumn);
    const item = idIn(items, itemColumn);
    // Exports that were joined into one file repeat their header.
    const isHeader = orders.names[order] === names[orderColumn] && items.names[item] === names[itemColumn];
    if (order === NO_ITEM || item === NO_ITEM) incomplete.add(records.recordStart);
    else if (!isHeader) pairs.add(order, item);
  }

  // Rows that were left out may have taken ids, and an order with no item must not count as a basket.
  const { basketIds, itemIds } = pairs.toColumns();
  const orderCount = removeUnusedIds(basketIds, orders.names).length;
  return {
    basketIds,
    itemIds,
    names: removeUnusedIds(itemIds, items.names),
    isClearlyTable: tooWide.count === 0 && orderCount < basketIds.length,
    warnings: [...incomplete.warnings(bytes), ...tooWide.warnings(bytes)],
    refusal: records.hasUnclosedQuote ? unclosedQuote(file, lineAt(bytes, records.recordStart)) : undefined,
  };
}

/** Counts the rows that are left out for one reason. */
class SkippedRows {
  count = 0;
  private firstPosition = 0;

  constructor(private readonly cause: { readonly code: string; readonly reason: string }) {}

  add(position: number): void {
    if (this.count === 0) this.firstPosition = position;
    this.count++;
  }

  warnings(bytes: Buffer): Notice[] {
    if (this.count === 0) return [];
    const { code, reason } = this.cause;
    const line = lineAt(bytes, this.firstPosition);
    return [{ code, message: `left out ${counted(this.count, 'row')} where ${reason}. The first is on line ${line}.` }];
  }
}

/** Renumbers `ids` in place so that they have no gaps, and returns the names by their new ids. */
function removeUnusedIds(ids: Int32Array, names: readonly string[]): string[] {
  const newIds = new Int32Array(names.length).fill(NO_ITEM);
  const usedNames: string[] = [];
  ids.forEach((id, index) => {
    if (newIds[id] === NO_ITEM) {
      newIds[id] = usedNames.length;
      usedNames.push(names[id] ?? '');
    }
    ids[index] = newIds[id] ?? NO_ITEM;
  });
  return usedNames;
}

function unclosedQuote(file: string, line: number): RefusedFile {
  const reason = `line ${line} opens a quote and does not close it. Close it, or check whether the file is truncated.`;
  return new RefusedFile(file, 'unreadable_baskets', reason);
}
