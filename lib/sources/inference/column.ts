import type { DecimalMark } from '../values/numbers.js';
import { cleanCell, isDate, readNumber } from './cell-values.js';
import { type HeaderWords, headerWords } from './names/header-words.js';
import type { Concept } from './names/vocabulary.js';

/** A number for each row of the sample. Undefined where the cell is blank or no number. */
export type Numbers = readonly (number | undefined)[];

/** A column is of a type if this share of its filled cells is. Real files have stray cells such as `ERROR`. */
export const MOSTLY = 0.7;

/** How many filled cells, spread over the sample, are tested for a column's type. */
const TYPE_TEST_CELLS = 100;

/** One column of the sample. Each statistic is worked out when it is first asked for. */
export class Column {
  readonly words: HeaderWords;
  readonly cells: readonly string[];
  readonly filled: readonly string[];
  /** The decimal mark for cells such as `1,234`, where the column's other cells do not show one. */
  defaultMark: DecimalMark = '.';
  private readonly cache: {
    distinct?: string[];
    numbers?: Numbers;
    marks?: DecimalMark[];
    isDate?: boolean;
    numberShare?: number;
  } = {};

  constructor(
    readonly position: number,
    readonly name: string,
    cells: readonly string[],
  ) {
    this.words = headerWords(name);
    this.cells = cells.map(cleanCell);
    this.filled = this.cells.filter((cell) => cell !== '');
  }

  /** The header in quotes, for messages. */
  get label(): string {
    return JSON.stringify(this.name);
  }

  get isEmpty(): boolean {
    return this.filled.length === 0;
  }

  /** Whether the header has no known word, so that only the values can tell what the column is. */
  get isUnnamed(): boolean {
    return this.words.concepts.size === 0;
  }

  get distinct(): readonly string[] {
    this.cache.distinct ??= [...new Set(this.filled)];
    return this.cache.distinct;
  }

  get isDate(): boolean {
    this.cache.isDate ??= this.share(isDate) >= MOSTLY;
    return this.cache.isDate;
  }

  get numberShare(): number {
    this.cache.numberShare ??= this.share((cell) => (readNumber(cell, '.') ?? readNumber(cell, ',')) !== undefined);
    return this.cache.numberShare;
  }

  get isNumeric(): boolean {
    return this.numberShare >= MOSTLY;
  }

  get isText(): boolean {
    return !this.isEmpty && !this.isNumeric && !this.isDate;
  }

  /** The decimal mark that the column's own cells show, if they show just one. */
  get ownMark(): DecimalMark | undefined {
    this.cache.marks ??= marksShownBy(this.distinct);
    return this.cache.marks.length === 1 ? this.cache.marks[0] : undefined;
  }

  get numbers(): Numbers {
    if (!this.cache.numbers) {
      const mark = this.ownMark ?? this.defaultMark;
      this.cache.numbers = this.cells.map((cell) => (cell === '' ? undefined : readNumber(cell, mark)));
    }
    return this.cache.numbers;
  }

  /** The numbers other than 0, without their signs. */
  get sizes(): number[] {
    return this.numbers.flatMap((number) => (number ? Math.abs(number) : []));
  }

  get isWhole(): boolean {
    return this.numbers.every((number) => number === undefined || Number.isInteger(number));
  }

  /** Whether the header has any of these concepts. */
  says(...concepts: Concept[]): boolean {
    return concepts.some((concept) => this.words.concepts.has(concept));
  }

  /** Whether the header has no concept but these. */
  saysOnly(...concepts: Concept[]): boolean {
    return [...this.words.concepts].every((concept) => concepts.includes(concept));
  }

  /** The share of the filled cells that pass a test. It is 0 for an empty column. */
  share(test: (cell: string) => boolean): number {
    const step = Math.ceil(this.filled.length / TYPE_TEST_CELLS);
    return shareOf(
      this.filled.filter((_, at) => at % step === 0),
      test,
    );
  }
}

/** A mark that is outnumbered 20 to 1 is a slip, and does not count. */
function marksShownBy(cells: readonly string[]): DecimalMark[] {
  const marked = cells.filter((cell) => cell.includes('.') || cell.includes(',')).slice(0, TYPE_TEST_CELLS);
  const count = (mark: DecimalMark, other: DecimalMark): number =>
    marked.filter((cell) => readNumber(cell, other) === undefined && readNumber(cell, mark) !== undefined).length;
  const counts = { '.': count('.', ','), ',': count(',', '.') };
  return (['.', ','] as const).filter((mark) => counts[mark] * 20 > Math.max(counts['.'], counts[',']));
}

/** The share of the items that pass a test. It is 0 where there are none. */
export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

export function median(numbers: readonly number[]): number {
  return [...numbers].sort((a, b) => a - b)[Math.floor(numbers.length / 2)] ?? 0;
}

/** Rows by a key. A row whose key is empty is in no group. */
export function groupRows(rows: readonly number[], keyOf: (row: number) => string): number[][] {
  const groups = new Map<string, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else if (key !== '') groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** Whether the filled cells of these rows are all equal. */
export function isConstantIn(column: Column, rows: readonly number[]): boolean {
  return new Set(rows.map((row) => column.cells[row]).filter((cell) => cell !== '')).size <= 1;
}
