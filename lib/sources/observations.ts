/** The first cell of some kind in a file, and the number of rows that have such a cell. */
export interface Observation {
  readonly line: number;
  readonly text: string;
  readonly rows: number;
}

/**
 * What a file's cells show, by kind of cell. The ledger stores these under the key `clues`.
 * - `date:dmy`, `date:mdy`: a date that is readable in that order only. `date:either`: it gives two different days.
 * - `date:short`: a date with no century. `short:24` and so on: such a date that starts with that number.
 * - `day:early`, `day:late`: a date that reads alike in both orders, on a day up to the 12th, or after it.
 * - `type:credit`, `type:payment`: a line type of `Credit`, or one that is a means of payment.
 * - `number:.`, `number:,`: a number that is readable with that decimal mark only.
 * - `number:1.234`, `number:1,234`: a number that has a different value under each mark.
 * - `discount:small`, `discount:one`, `discount:large`: a discount with no percent sign below, at and above 1.
 *   `discount:huge`: one above 100. `discount:%`: one with a percent sign. On a row that is no sale, `unsold:` comes first.
 * - `unusual:time`, `unusual:number`: a value in a form that needs the slower readers.
 * - `sign:£` and so on: a currency sign.
 * - `unreadable:<field>`: a row that lacks a required field under every convention. `bad:<field>`: text that is no number.
 * - `clutter`: a repeated header or a totals row. `header`: a second header with its columns in another order.
 */
export type Observations = Readonly<Record<string, Observation | undefined>>;

/** Adds up the observations of several chunks. */
export function mergeObservations(parts: readonly Observations[]): Observations {
  const merged: Record<string, Observation> = {};
  for (const [kind, observation] of parts.flatMap(Object.entries<Observation | undefined>)) {
    if (!observation) continue;
    const other = merged[kind];
    const first = other && other.line < observation.line ? other : observation;
    merged[kind] = { ...first, rows: observation.rows + (other?.rows ?? 0) };
  }
  return Object.fromEntries(Object.entries(merged).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The observed cell, for a message. */
export function cite({ text, line }: Observation): string {
  return `${JSON.stringify(text)} on line ${line}`;
}
