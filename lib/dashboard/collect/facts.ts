import type { Cell, LakeReader } from '../../query/reader.js';
import { type Column, type Detail, DIMENSIONS, type Dimension, estimatedProfit, type Facts } from '../data.js';
import type { Catalogue } from './catalogue.js';
import { Dictionary } from './dictionary.js';
import { factQueries } from './fact-sql.js';
import { type PackedQuery, readPacked } from './packed.js';

export interface FactSource {
  /** The result of `linesSql`. */
  readonly lines: string;
  readonly catalogue: Catalogue;
  readonly profitShare: number;
}

export interface EncodedFacts {
  readonly detail: Detail;
  readonly facts: Facts;
  readonly dictionaries: Readonly<Record<Dimension, Dictionary>>;
}

/** Encodes a column of small numbers in place, and each distinct number only once. */
function encodeAll(numbers: Column, encode: (cell: Cell) => number): Column {
  const codes: number[] = [];
  for (let row = 0; row < numbers.length; row++) {
    const number = numbers[row] ?? 0;
    codes[number] ??= encode(number);
    numbers[row] = codes[number];
  }
  return numbers;
}

function valuesAt(rows: Int32Array, column: Int32Array): Int32Array {
  const values = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = column[rows[at] ?? 0] ?? 0;
  return values;
}

export async function readFacts(
  reader: LakeReader,
  { lines, catalogue, profitShare }: FactSource,
  detail: Detail,
): Promise<EncodedFacts> {
  const queries = factQueries(detail);
  const dictionaries = Object.fromEntries(
    DIMENSIONS.map((name) => [name, new Dictionary()]),
  ) as EncodedFacts['dictionaries'];
  const texts: Readonly<Record<string, Dictionary>> = { ...dictionaries, order: new Dictionary() };
  const numbered: Readonly<Record<string, readonly string[]>> = {
    product: catalogue.products.map(({ sku }) => sku),
    category: catalogue.categories.map(({ name }) => name),
    brand: catalogue.brands.map(({ name }) => name),
  };
  const encoderOf = (column: string): ((cell: Cell) => number) => {
    const [dictionary, list] = [texts[column], numbered[column]];
    if (!dictionary) return Number;
    return (cell) => dictionary.indexOf(list ? (list[Number(cell) - 1] ?? null) : (cell as string | null));
  };
  /** The columns of `keys` have a row for each group. `groupOf` gives the group of each row of `numbers`. */
  const read = async (query: PackedQuery) => {
    const { groups, numbers } = await readPacked(reader, { ...query, prefix: lines });
    const keys = query.keys.map((name, at) => {
      const encode = encoderOf(name);
      return [name, Int32Array.from(groups.map(({ keys }) => encode(keys[at] ?? null)))] as const;
    });
    const groupOf = new Int32Array(groups.at(-1)?.end ?? 0);
    for (const [group, { start, end }] of groups.entries()) groupOf.fill(group, start, end);
    return { keys, numbers, groupOf };
  };
  const readFlat = async (query: PackedQuery): Promise<Record<string, Column>> => {
    const { keys, numbers, groupOf } = await read(query);
    return { ...Object.fromEntries(keys.map(([name, values]) => [name, valuesAt(groupOf, values)])), ...numbers };
  };
  const { keys, numbers, groupOf } = await read(queries.orders);
  const facts = {
    orders: Object.fromEntries(keys),
    orderCategories: {
      ...numbers,
      orderRow: groupOf,
      category: numbers.category && encodeAll(numbers.category, encoderOf('category')),
    },
    products: await readFlat(queries.products),
    returns: await readFlat(queries.returns),
  } as unknown as Facts;

  const { revenue, profitOverEstimate } = facts.products;
  for (let row = 0; row < revenue.length; row++) {
    profitOverEstimate[row] = (profitOverEstimate[row] ?? 0) - estimatedProfit(revenue[row] ?? 0, profitShare);
  }
  return { detail, facts, dictionaries };
}
