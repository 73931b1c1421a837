/** How a cell is read. A `rate` is a share, a `discount` either that or an amount, and a `factor` a finer number. */
export type Kind =
  | 'id'
  | 'text'
  | 'label'
  | 'code'
  | 'quantity'
  | 'amount'
  | 'rate'
  | 'discount'
  | 'factor'
  | 'time'
  | 'grams'
  | 'centimetres'
  | 'count';

export interface FieldSpec {
  readonly kind: Kind;
  readonly doc: string;
}

/** One kind of data that files bring. Its fields are the columns of its bronze table. */
export interface Feed {
  readonly name: string;
  /** Add fields at the end only: their order gives the table's field ids. */
  readonly fields: Readonly<Record<string, FieldSpec>>;
  /** A file, and a readable row, has at least one field of each group. */
  readonly needs: readonly (readonly string[])[];
  /** The fields by which a later row replaces an earlier one. Sales have rules of their own. */
  readonly key?: readonly string[];
  /** The time by whose month its rows are built. */
  readonly datedBy?: string;
}

/** One way in which a feed's files name their columns. */
export interface Layout {
  readonly name: string;
  readonly feed: Feed;
  /** Headers that mark a file as this layout. It has one of each group. */
  readonly marks?: readonly (readonly string[])[];
  /** Headers that rule this layout out. */
  readonly without?: readonly string[];
  /** The headers that a field may have, best first. Case, accents, spaces and punctuation do not count. */
  readonly headers: Readonly<Record<string, readonly string[]>>;
  /** Headers that are taken for a field only where the file lacks another, since they can mean something else. */
  readonly lastResorts?: Readonly<Record<string, { readonly unless: string; readonly headers: readonly string[] }>>;
  /** An order id that starts with this marks a return. */
  readonly returnPrefix?: string;
  /** Fields that only an order's first row has. */
  readonly orderFields?: readonly string[];
  /** Its standard columns that nothing maps, which are no news worth a warning. */
  readonly unused?: RegExp;
  /** What a discount with no percent sign is, where the layout knows. */
  readonly discountAs?: 'amount' | 'percent' | 'fraction';
}

export function field(kind: Kind, doc: string): FieldSpec {
  return { kind, doc };
}

/** A list of headers, written as one line. */
export function named(headers: string): string[] {
  return headers.split(/,\s+/);
}
