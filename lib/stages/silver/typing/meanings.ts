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

/** The fields that say what became of one line. */
export const LINE_STATE_FIELDS = [
  'line_type',
  'line_status',
  'is_void',
  'is_returned',
  'returned_at',
  'returned_quantity',
  'line_refund',
] as const;

/** The fields that say what became of a whole order. */
export const ORDER_STATE_FIELDS = ['order_status', 'order_cancelled'] as const;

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
  // Only the fields that the files have are tested, since DuckDB would compare the others' nulls row by row.
  const anyMeans = (meaning: string, fields: readonly StatusField[]): string => {
    const meanings = fields.filter((field) => cells.has(field)).map((field) => `${field}_means`);
    return meanings.length === 0 ? 'false' : `coalesce('${meaning}' IN (${meanings.join(', ')}), false)`;
  };
  const ofLine = STATUS_FIELDS.filter((field) => field !== 'order_status');
  // "Partially refunded" needs no warning where the file says by how much.
  const hasRefund = 'coalesce(greatest(abs(order_refund), abs(line_refund), abs(returned_quantity)) > 0, false)';
  const unknownWords = STATUS_FIELDS.map(
    (field) =>
      `WHEN ${field}_means = 'unknown' ${field.endsWith('_status') ? `AND NOT ${hasRefund}` : ''} THEN ${field}`,
  );
  const lineState = `CASE
    WHEN ${anyMeans('cancelled', ofLine)} THEN 'cancelled'
    WHEN ${anyMeans('returned', ofLine)} THEN 'returned'
    WHEN returned_at IS NOT NULL AND is_returned_means IS DISTINCT FROM 'sale' THEN 'returned'
    ELSE 'sale'
  END`;
  const orderState = `CASE
    WHEN has_cancellation THEN '${cells.traits.isCancellationAReturn ? 'returned' : 'cancelled'}'
    WHEN order_status_means IN ('cancelled', 'returned') THEN order_status_means
    WHEN order_status_means IS NOT NULL THEN 'sale'
  END`;
  return `
    SELECT
      *,
      ${anyMeans('not_a_sale', STATUS_FIELDS)} AS is_not_a_sale,
      ${anyMeans('refund', STATUS_FIELDS)} OR (${anyMeans('returned', ['line_status', 'order_status'])} AND coalesce(quantity < 0, false)) AS is_marked_refund,
      ${cells.has(...LINE_STATE_FIELDS) ? lineState : 'CAST(NULL AS VARCHAR)'} AS line_state,
      ${cells.has(...ORDER_STATE_FIELDS) ? orderState : 'CAST(NULL AS VARCHAR)'} AS order_state,
      CASE ${unknownWords.join('\n')} END AS unknown_word
    FROM ${rows}`;
}
