import { type HandMapping, knownKey } from './columns.js';
import { isDate, readNumber } from './inference/cell-values.js';
import { headerWords } from './inference/names/header-words.js';
import { nameMatch, ROLE_NAMES, type Role } from './inference/names/roles.js';
import { Header, hasEverySalesHeader, markedLayouts } from './layout-match.js';

/** The settings that map columns by hand. */
export interface HandSettings {
  readonly columns: HandMapping;
  readonly sources: readonly { readonly columns?: HandMapping | undefined }[];
}

/** Every mapping by hand that could apply to a file. Which one does depends on the header, which is yet to be found. */
export function handMappingsOf({ columns, sources }: HandSettings): HandMapping[] {
  return [columns, ...sources.flatMap((source) => (source.columns ? [{ ...columns, ...source.columns }] : []))];
}

/** Whether a line has the marks of a layout, or a listed header for everything that a sale has. */
export function isKnownHeader(cells: readonly string[], hands: readonly HandMapping[]): boolean {
  if (cells.length < 2) return false;
  const header = new Header(cells);
  return hands.some((hand) => !markedLayouts(header, hand).next().done || hasEverySalesHeader(header, hand));
}

const isValue = (cell: string): boolean =>
  isDate(cell) || (readNumber(cell, '.') ?? readNumber(cell, ',')) !== undefined;

/** Whether numbers and dates make up so much of a line that it is no header. */
export function isMostlyValues(cells: readonly string[]): boolean {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  return filled.filter((cell) => /^\W?\d/.test(cell)).length >= 0.3 * filled.length;
}

/** The roles that a line's cells name plainly, and the fields that the settings map to them. */
function rolesIn(cells: readonly string[], hands: readonly HandMapping[]): Set<string> {
  const words = cells.filter((cell) => cell.trim() !== '' && !isValue(cell.trim())).map(headerWords);
  const keys = new Set(words.flatMap((cell) => cell.keys));
  const isNamed = (role: Role): boolean => words.some((cell) => (nameMatch(role, cell)?.strength ?? 'weak') !== 'weak');
  const byHand = hands
    .flatMap((hand) => Object.entries(hand))
    .filter(([, given]) => [given ?? []].flat().some((name) => keys.has(knownKey(name))))
    .map(([field]) => ROLE_OF_FIELD[field] ?? field);
  return new Set([...ROLE_NAMES.filter(isNamed), ...byHand]);
}

const ROLE_OF_FIELD: Readonly<Record<string, Role>> = {
  unit_price: 'price',
  line_total: 'total',
  order_total: 'total',
};

/**
 * How much a line looks like a header. Its width and each role that it names count for it, and each number or date against it.
 */
export function headerScore(cells: readonly string[], hands: readonly HandMapping[]): number {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  if (isMostlyValues(filled)) return -1;
  const values = filled.filter(isValue).length;
  return rolesIn(cells, hands).size + filled.length / 4 - 2 * values;
}

/**
 * Whether a row of a workbook is the header of a table to load. A workbook may also hold summaries of its orders, which
 * would count twice, so a sheet needs an order number, or else everything that a sale has.
 */
export function isTableHeader(cells: readonly string[], hands: readonly HandMapping[]): boolean {
  if (isKnownHeader(cells, hands)) return true;
  if (cells.some((cell) => isDate(cell.trim()))) return false;
  const roles = rolesIn(cells, hands);
  const has = (...names: Role[]): boolean => names.some((name) => roles.has(name));
  const parts = [
    has('ordered_at'),
    has('sku', 'description', 'category'),
    has('quantity'),
    has('price', 'total'),
    has('customer_id'),
  ];
  const count = parts.filter(Boolean).length;
  return has('order_id') ? count >= 2 : has('ordered_at') && count >= 4;
}
