import type { Settings } from '../../config/schema.js';
import { isInMonth, type Month, monthLabel, monthOf } from '../../lake/months.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { literals } from '../../lake/sql.js';
import type { Table } from '../../lake/table.js';
import type { Slice } from '../run/batches.js';
import type { SilverPlan } from '../run/run-files.js';
import { monthLabelsOf, type SourceFile } from '../run/sources.js';

/** One batch of months being built. Its session has the table `rejects`, to which each feed adds. */
export interface Batch extends Slice {
  readonly lake: Lake;
  readonly sql: SqlSession;
  readonly plan: SilverPlan;
  readonly settings: Settings;
  /** Whether some of its orders have rows in other months too. The table `linked_orders` then has their numbers. */
  readonly hasLinkedOrders: boolean;
}

export function isInMonths(months: readonly Month[], time: string): string {
  const dated = months.filter((month) => month !== null);
  if (dated.length === 0) return `${time} IS NULL`;
  // DuckDB applies a range before it types the other columns, which it cannot do with a list of months.
  const first = Math.min(...dated);
  const last = Math.max(...dated);
  const hasGaps = last - first >= dated.length;
  return `${isInMonth(time, first, last)}${hasGaps ? ` AND ${monthOf(time)} IN (${dated})` : ''}`;
}

/** Every rule compares rows with one order number only, so numbers can be built apart. Master data is in the first bucket. */
export function isInBucket({ bucket }: Slice, orderId: string | undefined): string {
  if (!bucket) return 'true';
  return orderId ? `hash(${orderId}) % ${bucket.of} = ${bucket.index}` : String(bucket.index === 0);
}

/**
 * A condition for the rows that a batch works on: those of its months, and all the rows of its linked orders.
 *
 * @param row Expressions for a row's typed time and order number. With no number, the rows of every bucket pass.
 */
export function isReadBy(
  batch: Batch,
  files: readonly SourceFile[],
  { time, orderId }: { readonly time: string; readonly orderId?: string | undefined } = TYPED_ROW,
): string {
  const labels = batch.months.map(monthLabel);
  const ids = new Set(files.map(({ id }) => id));
  // A filter has every date read twice, so there is none where all the rows of these files would pass it.
  const hasAllRows = batch.plan.files.every(
    (file) => !ids.has(file.id) || monthLabelsOf(file).every((label) => labels.includes(label)),
  );
  const linked = batch.hasLinkedOrders && orderId ? ` OR ${orderId} IN (SELECT order_id FROM linked_orders)` : '';
  const isInTime = hasAllRows ? 'true' : `(${isInMonths(batch.months, time)}${linked})`;
  return orderId ? `${isInTime} AND ${isInBucket(batch, orderId)}` : isInTime;
}

const TYPED_ROW = { time: 'ordered_at', orderId: 'order_id' };

/** A condition for the results that a batch writes. The others belong to another month, or are in silver already. */
export function isWrittenBy({ months, plan, hasLinkedOrders }: Batch): string {
  if (!months.includes(null)) return hasLinkedOrders ? isInMonths(months, 'ordered_at') : 'true';
  const due = plan.files.filter(({ isUndatedDue }) => isUndatedDue).map(({ number }) => number);
  return due.length === 0 ? 'false' : `ordered_at IS NULL AND file_number IN (${due.join(', ')})`;
}

/** A condition over silver's own rows for those of some files. */
export function hasFileId(files: readonly SourceFile[]): string {
  return files.length === 0 ? 'false' : `file_id IN (${literals(files.map(({ id }) => id))})`;
}

/** A select list of a table's columns. Each is the column with the same name, unless an expression is given for it. */
export function selectFor(table: Table, computed: Readonly<Record<string, string>> = {}): string {
  const columns = Object.keys(table.columns).map((name) => (computed[name] ? `${computed[name]} AS ${name}` : name));
  return `SELECT ${columns.join(', ')}`;
}
