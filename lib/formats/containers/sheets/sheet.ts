/** A worksheet, whatever the format of its workbook. */
export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** Yields the rows that are not blank, in batches. It can be called more than once. */
  rows(): AsyncIterable<readonly Row[]>;
}

export interface Row {
  /** The row's number as a spreadsheet shows it, from 1. */
  readonly number: number;
  /** A sparse array that ends at the last cell with a value. */
  readonly cells: readonly (string | undefined)[];
  /** How many of the row's formulas were saved without a result. */
  readonly uncalculated: number;
}
