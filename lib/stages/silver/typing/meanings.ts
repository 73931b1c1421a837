import { literal } from '../../../lake/sql.js';
import { asStatusMeaning, asWords, type StatusColumn, statusesFor } from '../../../sources/values/statuses.js';
import { asValue, letting } from '../../../sources/values/text.js';
import { asTime } from '../../../sources/values/times.js';
import type { Cells } from './cells.js';

/** The fields whose words say what became of a row, and how each is read. */
const STATUS_COLUMNS = {
  line_type: 'type',
  line_status: 'status',
  order_status: 'status',
  is_void: 'void',
  is_returned: 'returned',
} as const satisfies Record<string, StatusColumn>;

type StatusField = keyof typeof STATUS_COLUMNS;

export const STATUS_FIELDS = Object.keys(STATUS_COLUMNS) as StatusField[];

/** An expression over `bronze` for what a field's word means: a `StatusMeaning`, `unknown`, or null for a blank cell. */
export function meaningOf(cells: Cells, field: StatusField): string {
  if (!cells.has(field)) return 'CAST(NULL AS VARCHAR)';
  const column = STATUS_COLUMNS[field];
  const meaning = `CASE WHEN words <> ' ' THEN coalesce(${asStatusMeaning('words', column, statusesFor(cells.traits.statuses, cells.settings.statuses))}, 'unknown') END`;
  return cells.call(`${column}_meaning`, (text) => letting('words', asWords(text), meaning), cells.typed(field));
}

/** A condition over `bronze` for an order number that marks a credit note. */
export function hasReturnPrefix(cells: Cells, orderId: string): string {
  const { returnPrefix } = cells.traits;
  return returnPrefix ? `starts_with(${orderId}, ${literal(returnPrefix)})` : 'false';
}

/** The columns that `classified` needs from bronze. */
export function meaningCells(cells: Cells): string {
  const { conventions, timeZone } = cells.reading;
  const isCancellation = (text: string): string =>
    `NOT regexp_matches(coalesce(${asValue(text)}, ''), '(?i)^([0 :./-]*|f|false|n|no|nein|non|nee)$')`;
  return [
    ...STATUS_FIELDS.map((field) => `${meaningOf(cells, field)} AS ${field}_means`),
    `coalesce(${cells.read('order_cancelled', 'BOOLEAN', 'is_cancellation', isCancellation)}, false) AS has_cancellation`,
    cells.traits.isCancellationAReturn
      ? `${cells.read('order_cancelled', 'TIMESTAMP', 'read_any_time', (text) => asTime(text, conventions.dateOrder, timeZone))} AS cancelled_at`
      : 'CAST(NULL AS TIMESTAMP) AS cancelled_at',
  ].join(',\n');
}

/**
 * Adds what the status fields make of each row. `line_state` and `order_state` are `sale`, `cancelled` or `returned`, or
 * null where the file does not say.
 */
export function classified(cells: Cells, rows: string): string {
  const lineMeanings = 'line_type_means, line_status_means, is_void_means, is_returned_means';
  const anyMeans = (meaning: string, meanings: string): string => `coalesce('${meaning}' IN (${meanings}), false)`;
  const isNegative = 'coalesce(least(quantity, unit_price, line_total, line_gross, line_total_with_tax) < 0, false)';
  // "Partially refunded" needs no warning where the file says by how much.
  const isExplained = (field: string): string =>
    field.endsWith('_status')
      ? 'coalesce(greatest(abs(order_refund), abs(line_refund), abs(returned_quantity)) > 0, false)'
      : 'false';
  const unknownWords = STATUS_FIELDS.map(
    (field) => `WHEN ${field}_means = 'unknown' AND NOT ${isExplained(field)} THEN ${field}`,
  );
  return `
    SELECT
      *,
      ${anyMeans('not_a_sale', `${lineMeanings}, order_status_means`)} AS is_not_a_sale,
      ${anyMeans('refund', `${lineMeanings}, order_status_means`)}
        OR (${anyMeans('returned', 'line_status_means, order_status_means')} AND ${isNegative}) AS is_marked_refund,
      CASE
        WHEN ${anyMeans('cancelled', lineMeanings)} THEN 'cancelled'
        WHEN ${anyMeans('returned', lineMeanings)} THEN 'returned'
        WHEN returned_at IS NOT NULL AND is_returned_means IS DISTINCT FROM 'sale' THEN 'returned'
        WHEN ${cells.has('line_type', 'line_status', 'is_void', 'is_returned', 'returned_at', 'returned_quantity', 'line_refund')} THEN 'sale'
      END AS line_state,
      CASE
        WHEN has_cancellation THEN '${cells.traits.isCancellationAReturn ? 'returned' : 'cancelled'}'
        WHEN order_status_means IN ('cancelled', 'returned') THEN order_status_means
        WHEN order_status_means IS NOT NULL THEN 'sale'
      END AS order_state,
      CASE ${unknownWords.join('\n')} END AS unknown_word
    FROM ${rows}`;
}
