/** Months since January 1970, as Iceberg's `month` transform counts them. Null for rows with no readable date. */
export type Month = number | null;

/** A SQL expression for a timestamp's `Month`. */
export function monthOf(timestamp: string): string {
  return `CAST(date_diff('month', TIMESTAMP '1970-01-01', ${timestamp}) AS INTEGER)`;
}

/** `2011-03`, or `undated`. */
export function monthLabel(month: Month): string {
  return month === null ? 'undated' : new Date(Date.UTC(1970, month)).toISOString().slice(0, 7);
}

export function monthFromLabel(label: string): Month {
  return label === 'undated' ? null : (Number(label.slice(0, 4)) - 1970) * 12 + Number(label.slice(5)) - 1;
}

/**
 * A SQL condition that a timestamp lies in the months from `month` to `last`. It compares the plain column with a
 * range, so that the engine can skip row groups by their minimum and maximum.
 */
export function isInMonth(timestamp: string, month: Month, last: Month = month): string {
  if (month === null || last === null) return `${timestamp} IS NULL`;
  const start = (of: number): string => `TIMESTAMP '${monthLabel(of)}-01'`;
  return `${timestamp} >= ${start(month)} AND ${timestamp} < ${start(last + 1)}`;
}
