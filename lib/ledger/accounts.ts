// What silver found in one month of one file. Amounts are decimal strings, so that none is ever rounded.

/** The money on the rows that share an outcome and a currency. */
export interface OutcomeAmount {
  /** A key of `Outcomes`. */
  readonly outcome: string;
  readonly currency: string;
  /** Positive for sold lines and negative for returned ones, also where they were set aside. */
  readonly amount: string;
}

/** The totals that a file may carry. All but `totals_row` are named after the field that holds them. */
export type CheckName = 'line_total' | 'order_subtotal' | 'order_total' | 'totals_row';

/** A comparison of the lake with totals that the file carries. */
export interface Check {
  readonly name: CheckName;
  readonly currency: string;
  /** Lines for `line_total`, orders for `order_subtotal` and `order_total`, and 1 for `totals_row`. */
  readonly compared: number;
  readonly agreed: number;
  /** The sum of the file's totals. */
  readonly fileAmount: string;
  /** The same sum, worked out from the lines as the lake reads them. */
  readonly lakeAmount: string;
  /** The first few lines of the file that disagree. */
  readonly lines: readonly number[];
}

/** Rows on which silver made an assumption that changes money, or could not decide. */
export interface Finding {
  /** The code of the message that reports it. */
  readonly code: string;
  /** What tells findings with one code apart, such as the unknown status word. Empty where nothing does. */
  readonly subject: string;
  readonly currency: string;
  /** Rows or orders, by the code. */
  readonly count: number;
  /** The amount at stake. */
  readonly amount: string;
  /** The first line of the file that it applies to, and that line's order number. */
  readonly line: number;
  readonly order: string | null;
}

export interface Account {
  readonly amounts: OutcomeAmount[];
  readonly checks: Check[];
  readonly findings: Finding[];
}
