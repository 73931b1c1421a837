import type { Dialect } from '../../lake/dialect.js';
import { identifier } from '../../lake/sql.js';
import type { Cell, LakeReader } from '../../query/reader.js';
import { ColumnsBuilder } from './columns-builder.js';

// Fetching a result cell by cell costs far more than computing it, and Athena returns only 1,000 rows a call. So a large
// result comes as one row for each combination of its texts, with all the numbers of that combination in one string.

export interface PackedQuery<Name extends string = string> {
  /** A WITH clause, or nothing. */
  readonly prefix?: string;
  /** A SELECT with the columns named in `keys` and `numbers`. */
  readonly select: string;
  /** The groups come in the order of these columns. */
  readonly keys: readonly string[];
  /**
   * Integers or decimals. Null is read as 0, and a decimal is read without its point, so money is in ten-thousandths. The
   * first must be a small integer, such as a day or a rank, and unique within its group.
   */
  readonly numbers: readonly Name[];
}

export interface Group {
  readonly keys: readonly Cell[];
  /** The group's rows in `Unpacked.numbers`, from `start` up to but not including `end`. */
  readonly start: number;
  readonly end: number;
}

export interface Unpacked<Name extends string> {
  readonly groups: readonly Group[];
  /** The columns of numbers, over all groups. A group's rows are in the order of the first column. */
  readonly numbers: Readonly<Record<Name, Float64Array>>;
}

export const valuesOf = ({ start, end }: Group, column: Float64Array): number[] => [...column.subarray(start, end)];

function packedSql({ prefix = '', select, keys, numbers }: PackedQuery, dialect: Dialect): string {
  const row = numbers.map((name) => `coalesce(CAST(${identifier(name)} AS VARCHAR), ''), ','`).join(', ');
  const groups = keys.map(identifier).join(', ');
  return `${prefix}
    SELECT ${groups}, ${dialect.joinList(`array_agg(concat(${row}))`, `''`)} AS packed
    FROM (${select}) AS unpacked GROUP BY ${groups} ORDER BY ${groups}`;
}

export async function readPacked<const Name extends string>(
  reader: LakeReader,
  query: PackedQuery<Name>,
): Promise<Unpacked<Name>> {
  const { pages } = await reader.query(packedSql(query, reader.dialect));
  const builder = new ColumnsBuilder(query.numbers.length);
  const groups: Group[] = [];
  for await (const page of pages) {
    for (const cells of page) {
      const start = builder.length;
      builder.append(cells.at(-1) as string);
      groups.push({ keys: cells.slice(0, -1), start, end: builder.length });
    }
  }
  const numbers = Object.fromEntries(builder.build().map((column, at) => [query.numbers[at], column]));
  return { groups, numbers: numbers as Unpacked<Name>['numbers'] };
}
