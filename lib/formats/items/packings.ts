import { amountText, sumScaled } from './amounts.js';
import { REFUNDED_TOTAL } from './columns.js';

// The ways in which a CSV packs all the items of an order into the order's one row.

export type Item = Readonly<Record<string, string | undefined>>;

export interface Packing {
  /** The positions of the columns that hold the items. They are left out of the unpacked rows. */
  readonly positions: readonly number[];
  /** The attributes of an item, each of which becomes a column. */
  readonly attributes: readonly string[];
  itemsOf(cells: readonly string[]): Item[];
}

/** A cheap test of a file's first bytes. A file that fails it has no packed items. */
export const MAY_BE_PACKED = /line_item_1\b|\bline_items\b|(item|product)[ _#]*1[ _]+(quantity|qty)\b|Product Details/i;

/** @param rows The first rows, since a column's name alone does not prove that it is packed. */
export function findPacking(header: readonly string[], rows: readonly (readonly string[])[]): Packing | undefined {
  const groups = numberedGroups(header);
  const packing = [wooCommerce(header), bigCommerce(header), groups].find((candidate) =>
    rows.some((row) => candidate?.itemsOf(row).some((item) => item.quantity)),
  );
  // WooCommerce's plugins can write each item twice: packed, and as a numbered group.
  return packing && { ...packing, positions: [...packing.positions, ...(groups?.positions ?? [])] };
}

function positionsOf(header: readonly string[], name: RegExp): number[] {
  return [...header.keys()].filter((at) => name.test(header[at] ?? ''));
}

/** Splits `key:value` pairs. The first of a key wins, since an item's free text comes after its standard keys. */
function pairsOf(text: string, separator: RegExp): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const pair of text.split(separator)) {
    const colon = pair.indexOf(':');
    const key = pair.slice(0, Math.max(colon, 0));
    if (!pairs.has(key)) pairs.set(key, pair.slice(colon + 1).replace(/^ +| +$/g, ''));
  }
  return pairs;
}

/** Only a pipe that a key follows separates two pairs, since a product's name may have pipes too. */
const WOO_SEPARATOR = /\|(?=\w+:)/;

/** `name:Cap|sku:C1|quantity:2|total:16.00`, in `line_item_1`, `line_item_2` and so on, or all in `line_items`. */
function wooCommerce(header: readonly string[]): Packing {
  const positions = positionsOf(header, /^line_item(_\d+|s)$/i);
  const itemOf = (text: string): Item => {
    const pairs = pairsOf(text, WOO_SEPARATOR);
    return {
      ...Object.fromEntries(pairs),
      subtotal: pairs.get('sub_total') ?? pairs.get('subtotal'),
      total_tax: pairs.get('tax') ?? pairs.get('total_tax'),
    };
  };
  return {
    positions,
    attributes: ['name', 'product_id', 'sku', 'quantity', 'subtotal', 'total', 'total_tax'],
    itemsOf: (cells) =>
      positions
        .flatMap((at) => (cells[at] ?? '').split(/;(?=(?:id|name):)/))
        .filter((text) => text.trim() !== '')
        .map(itemOf),
  };
}

/** `Product ID: 1, Product Qty: 2, Product SKU: C1, Product Name: Cap, ...`, with a pipe between two items. */
function bigCommerce(header: readonly string[]): Packing {
  const positions = positionsOf(header, /^Product Details$/i);
  const itemOf = (text: string): Item => {
    const pairs = pairsOf(text, /, (?=(?:Product|Peachtree) [A-Z][A-Za-z ]{0,30}:)/);
    return {
      product_id: pairs.get('Product ID'),
      quantity: pairs.get('Product Qty'),
      sku: pairs.get('Product SKU'),
      name: pairs.get('Product Name'),
      price: pairs.get('Product Unit Price'),
      total: pairs.get('Product Total Price'),
    };
  };
  return {
    positions,
    attributes: ['product_id', 'sku', 'name', 'quantity', 'price', 'total'],
    itemsOf: (cells) =>
      positions
        .flatMap((at) => (cells[at] ?? '').split(/\|(?=Product ID:)/))
        .filter((text) => text.trim() !== '')
        .map(itemOf),
  };
}

const GROUP_COLUMN = /^(?:product[ _]item|line[ _]?item|item|product)[ _#]*(\d+)(?:[ _]+(\D.*))?$/i;
const ATTRIBUTE_NAMES = new Map([
  ['id', 'product_id'],
  ['qty', 'quantity'],
]);

/** `Product Item 1 Name`, `Product Item 1 Quantity`, `Product Item 2 Name` and so on. */
function numberedGroups(header: readonly string[]): Packing | undefined {
  const groups = new Map<string, Map<string, number>>();
  for (const [at, name] of header.entries()) {
    const [, number, written = 'name'] = GROUP_COLUMN.exec(name) ?? [];
    if (number === undefined) continue;
    const attribute = written.toLowerCase().replaceAll(' ', '_');
    groups.set(number, (groups.get(number) ?? new Map()).set(ATTRIBUTE_NAMES.get(attribute) ?? attribute, at));
  }
  const all = [...groups.values()];
  if (!all.some((group) => group.has('quantity'))) return undefined;
  return {
    positions: positionsOf(header, GROUP_COLUMN),
    attributes: [...new Set(all.flatMap((group) => [...group.keys()]))],
    itemsOf: (cells) =>
      all
        .map((group) => Object.fromEntries([...group].map(([attribute, at]) => [attribute, cells[at]])))
        // An unused group is blank, or has zeros for its numbers.
        .filter((item) => Object.values(item).some((value) => /[^\s0.,]/.test(value ?? ''))),
  };
}

/** A column that is computed from a packed one, and replaces it. */
export interface Replacement {
  readonly name: string;
  valueOf(cell: string): string;
}

/** WebToffee lists an order's refunds as `amount:5.00|reason:...|date:...`, with a semicolon between two. */
export function replacementFor(name: string): Replacement | undefined {
  if (name !== 'refund_items') return undefined;
  const amountsOf = (cell: string): (string | undefined)[] =>
    cell.split(/;(?=amount:)/).map((refund) => pairsOf(refund, WOO_SEPARATOR).get('amount'));
  return { name: REFUNDED_TOTAL, valueOf: (cell) => amountText(sumScaled(amountsOf(cell))) };
}
