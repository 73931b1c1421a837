import { type Column, type Dashboard, FACT_COLUMNS, type Facts, type Shop } from './data.js';

// Serializes a dashboard so that it gzips well: a line of JSON, then each column of each fact as variable-length integers.
// The code uses arithmetic, because JavaScript's bit operations would truncate a value to 32 bits.

/**
 * How a column is written. `deltas` stores the difference from the previous row. `hundreds` divides a value by 100 where
 * it can, which suits prices, and says in the lowest bit whether it did. `doubles` is for values too large for the others.
 */
type Encoding = 'plain' | 'deltas' | 'hundreds' | 'doubles';

interface Header {
  readonly shop: Shop;
  readonly rows: Record<keyof Facts, number>;
  readonly columns: { readonly encoding: Encoding; readonly isWide: boolean }[];
}

const FACTS = Object.keys(FACT_COLUMNS) as (keyof Facts)[];
const NEWLINE = 10;
/** A double holds integers up to 2^53. This leaves room for a delta, its sign, and the flag of `hundreds`. */
const LARGEST_CODED = 2 ** 50;
/** A code has at most 53 bits, and a byte takes seven of them. */
const MAX_CODE_BYTES = 8;
/** A column's encoding is chosen on about this many of its rows. */
const SAMPLE_ROWS = 20_000;

/** Zigzag encoding, which maps small negative numbers to small positive ones. */
const unsigned = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);
const signed = (code: number): number => (code % 2 === 0 ? code / 2 : -(code + 1) / 2);

function codeAt(column: Column, row: number, encoding: Encoding): number {
  const value = column[row]!;
  if (encoding === 'deltas') return unsigned(row === 0 ? value : value - column[row - 1]!);
  if (encoding === 'plain') return unsigned(value);
  const hundreds = value / 100;
  return Number.isInteger(hundreds) ? 2 * unsigned(hundreds) : 2 * unsigned(value) + 1;
}

/** The number of bytes that `varints` would write for an evenly spaced sample of the rows. */
function sampleSize(column: Column, encoding: Encoding): number {
  const step = Math.ceil(column.length / SAMPLE_ROWS);
  let size = 0;
  for (let row = 0; row < column.length; row += step) {
    const code = codeAt(column, row, encoding);
    size++;
    for (let limit = 128; code >= limit; limit *= 128) size++;
  }
  return size;
}

function varints(column: Column, encoding: Encoding): Uint8Array {
  const bytes = new Uint8Array(column.length * MAX_CODE_BYTES);
  let end = 0;
  for (let row = 0; row < column.length; row++) {
    let code = codeAt(column, row, encoding);
    while (code >= 128) {
      const rest = Math.floor(code / 128);
      bytes[end++] = code - rest * 128 + 128;
      code = rest;
    }
    bytes[end++] = code;
  }
  return bytes.slice(0, end);
}

function packColumn(column: Column): { encoding: Encoding; isWide: boolean; bytes: Uint8Array } {
  let largest = 0;
  for (let row = 0; row < column.length; row++) largest = Math.max(largest, Math.abs(column[row]!));
  const isWide = largest >= 2 ** 31;
  if (largest >= LARGEST_CODED)
    return { encoding: 'doubles', isWide, bytes: new Uint8Array(Float64Array.from(column).buffer) };
  const encodings: Encoding[] = largest < 64 ? ['plain'] : ['plain', 'deltas', 'hundreds'];
  const { encoding } = encodings
    .map((encoding) => ({ encoding, size: sampleSize(column, encoding) }))
    .reduce((best, next) => (next.size < best.size ? next : best));
  return { encoding, isWide, bytes: varints(column, encoding) };
}

export function pack({ facts, ...shop }: Dashboard): Uint8Array[] {
  const columns = FACTS.flatMap((fact) => {
    const byName: Readonly<Record<string, Column>> = facts[fact];
    return FACT_COLUMNS[fact].map((name) => packColumn(byName[name]!));
  });
  const header: Header = {
    shop,
    rows: Object.fromEntries(FACTS.map((fact) => [fact, Object.values(facts[fact])[0]!.length])) as Header['rows'],
    columns: columns.map(({ encoding, isWide }) => ({ encoding, isWide })),
  };
  return [new TextEncoder().encode(`${JSON.stringify(header)}\n`), ...columns.map(({ bytes }) => bytes)];
}

/** Fills a column from `bytes`, and returns where the next one starts. */
function unpackColumn(bytes: Uint8Array, start: number, encoding: Encoding, column: Column): number {
  if (encoding === 'doubles') {
    const end = start + column.length * 8;
    column.set(new Float64Array(Uint8Array.from(bytes.subarray(start, end)).buffer));
    return end;
  }
  let at = start;
  for (let row = 0, value = 0; row < column.length; row++) {
    let code = bytes[at++]!;
    if (code >= 128) {
      code -= 128;
      for (let scale = 128, byte = 128; byte >= 128; scale *= 128) {
        byte = bytes[at++]!;
        code += (byte & 127) * scale;
      }
    }
    if (encoding === 'plain') value = signed(code);
    else if (encoding === 'deltas') value += signed(code);
    else value = code % 2 === 0 ? signed(code / 2) * 100 : signed((code - 1) / 2);
    column[row] = value;
  }
  return at;
}

export function unpack(bytes: Uint8Array): Dashboard {
  let at = bytes.indexOf(NEWLINE) + 1;
  const { shop, rows, columns }: Header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  const next = (fact: keyof Facts): Column => {
    const { encoding, isWide } = columns.shift()!;
    const column = isWide ? new Float64Array(rows[fact]) : new Int32Array(rows[fact]);
    at = unpackColumn(bytes, at, encoding, column);
    return column;
  };
  const facts = FACTS.map((fact) => [fact, Object.fromEntries(FACT_COLUMNS[fact].map((name) => [name, next(fact)]))]);
  return { ...shop, facts: Object.fromEntries(facts) as Facts };
}
