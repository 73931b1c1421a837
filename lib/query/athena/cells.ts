import { isLosslessNumber, parse } from 'lossless-json';
import type { AthenaColumn } from '../../lake/aws/athena.js';
import type { Cell } from '../reader.js';

const WHOLE = ['tinyint', 'smallint', 'integer', 'bigint'];
const SINGLE = ['real', 'float'];

export function isNumeric(type: string): boolean {
  return [...WHOLE, ...SINGLE, 'double', 'decimal'].includes(type);
}

/** Athena prints values of these types without quotes, so `[a, b]` could be one item or two. */
export function isNested(type: string): boolean {
  return ['array', 'map', 'row'].includes(type);
}

/**
 * Wraps a query so that each nested value comes as text: its full type, a line break, and its JSON. The columns are
 * renamed by position, since their own names may repeat or be missing.
 */
export function withNestedAsJson(subquery: string, columns: readonly AthenaColumn[]): string {
  const values = columns.map(({ type }, index) =>
    isNested(type) ? `typeof(c${index}) || chr(10) || json_format(CAST(c${index} AS JSON))` : `c${index}`,
  );
  const names = columns.map((_, index) => `c${index}`);
  return `SELECT ${values.join(', ')} FROM ${subquery} AS result (${names.join(', ')})`;
}

/** Converts Athena's text to the value that the local reader gives. A nested value must come from `withNestedAsJson`. */
export function toCell(type: string, text: string | null): Cell {
  if (text === null) return null;
  if (!isNested(type)) return scalar(type, text);
  const cut = text.lastIndexOf('\n');
  const itemType = text.slice(0, cut).replace(/^(array\()+/, '');
  const json = text.slice(cut + 1);
  if (/^(row|map)\(/.test(itemType)) return JSON.parse(json);
  const bareType = itemType.replace(/\(.*?\)|\)/g, '');
  // JSON.parse would round a long integer, and drop a decimal's last zeros.
  const convert = (item: unknown): Cell => {
    if (Array.isArray(item)) return item.map(convert);
    return typeof item === 'string' || isLosslessNumber(item) ? scalar(bareType, String(item)) : (item as Cell);
  };
  return convert(parse(json));
}

function scalar(type: string, text: string): Cell {
  if (type === 'boolean') return text === 'true';
  if (WHOLE.includes(type)) return Number.isSafeInteger(Number(text)) ? Number(text) : text;
  if (type === 'double' || SINGLE.includes(type)) {
    const value = type === 'double' ? Number(text) : Math.fround(Number(text));
    return Number.isFinite(value) ? value : text;
  }
  if (type.startsWith('time')) return text.replace(/\.0+\b|(\.\d*[1-9])0*/, '$1').replace(/ UTC$/, '+00');
  return text;
}
