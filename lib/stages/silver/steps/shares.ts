import { MONEY } from '../typing/cells.js';

// DuckDB divides decimals as doubles, so these divide whole numbers.

const tenThousandths = (amount: string): string => `CAST(CAST(${amount} AS DECIMAL(30, 4)) * 10000 AS HUGEINT)`;

const hundredMillionths = (amount: string): string => `CAST(CAST(${amount} AS DECIMAL(28, 8)) * 100000000 AS HUGEINT)`;

const asMoney = (whole: string): string => `CAST(CAST(coalesce(${whole}, 0) AS DECIMAL(30, 0)) * 0.0001 AS ${MONEY})`;

/**
 * Macros for exact shares of money. None of their arguments may be negative, and each gives 0 where `whole` is 0.
 *
 * - `portion(amount, part, whole)` is the amount times part over whole, rounded half up.
 * - `share(amount, weight, running, whole)` is one row's share of an amount that is spread by weight. `running` is the sum
 *   of the weights up to and including the row. Shares are differences of running totals, so they add up exactly.
 */
export const SHARE_MACROS: string = `
  CREATE MACRO portion(amount, part, whole) AS ${asMoney(
    `(2 * ${tenThousandths('amount')} * ${hundredMillionths('part')} + ${hundredMillionths('whole')}) // nullif(2 * ${hundredMillionths('whole')}, 0)`,
  )};
  CREATE MACRO share_up_to(amount, running, whole) AS ${asMoney(
    `${tenThousandths('amount')} * ${tenThousandths('running')} // nullif(${tenThousandths('whole')}, 0)`,
  )};
  CREATE MACRO share(amount, weight, running, whole) AS
    share_up_to(amount, running, whole) - share_up_to(amount, running - weight, whole)`;

/** The order in which an order's lines take their shares. Items that were nested in one record share their line. */
export const IN_LINE_ORDER = 'ORDER BY file_number, line, sku, revenue ROWS UNBOUNDED PRECEDING';
