// Every rule of silver compares rows of one order number only. So the rows of a file whose numbers are all new come out the
// same whether they are built by themselves or with the rest of their months, and they can be added to those months.

import { cleaningOf } from '../../config/policies.js';
import type { Settings } from '../../config/schema.js';
import { liveFiles } from '../../lake/iceberg/read.js';
import { type Month, monthFromLabel } from '../../lake/months.js';
import type { Warehouse } from '../../lake/ports.js';
import { sales } from '../../sources/feeds/sales.js';
import { KEYED_FEEDS } from '../../tables/silver/feed-tables.js';
import { silverRejects, silverReturns, silverSales } from '../../tables/silver/tables.js';
import type { Prepared } from '../run/prepared.js';
import { feedOf, filesHolding, monthLabelsOf, rowsIn, type SourceFile } from '../run/sources.js';
import { needsFills } from '../silver/fills.js';
import { isIndexed } from '../silver/order-index/entries.js';
import type { OrderPlan } from './orders.js';

/** Months with less than this share of a step's rows are quick to build again, which keeps them in one file each. */
const MIN_SHARE_OF_STEP = 1 / 25;

/** A month is built again once it has this many more files than building it would give. */
const MAX_APPENDED_FILES = 7;

/** Whether the run may add the pending files' rows to their months, and leave the rows that silver has there as they are. */
export async function canAppend(
  lake: Warehouse,
  prepared: Prepared,
  files: readonly SourceFile[],
  orders: OrderPlan,
): Promise<boolean> {
  const { settings } = prepared.ledger;
  const pending = files.filter(({ isPending }) => isPending);
  const labels = [...new Set(pending.flatMap(monthLabelsOf))].filter((label) => monthFromLabel(label) !== null);
  const months = labels.map(monthFromLabel);
  const neighbours = filesHolding(
    files.filter((file) => !file.isPending && !KEYED_FEEDS.includes(feedOf(file))),
    months,
  );
  const rowsSaved = neighbours.flatMap((file) => labels.map((label) => rowsIn(file, label))).reduce((a, b) => a + b, 0);
  return (
    rowsSaved >= MIN_SHARE_OF_STEP * settings.silverBatchRows &&
    isNotYetInSilver(prepared, pending, orders) &&
    pending.every((file) => feedOf(file) === sales) &&
    // The index knows nothing of the numbers that are made for a file that has none.
    [...pending, ...neighbours].every(isIndexed) &&
    !orders.hasKnownNumbers &&
    !needsFills(cleaningOf(settings)) &&
    (await haveFewFiles(lake, months, settings))
  );
}

/** Whether silver has no row of the pending files, and none that must go. A run that was cut short may have left some. */
function isNotYetInSilver(
  { ledger, wasUpToDate }: Prepared,
  pending: readonly SourceFile[],
  orders: OrderPlan,
): boolean {
  const neverBuilt = new Set(
    ledger.files.flatMap(({ id, loadedBy, accounts }) => (loadedBy === undefined && accounts === undefined ? id : [])),
  );
  return (
    wasUpToDate &&
    !orders.orderIndex.isWhole &&
    pending.every(({ id }) => neverBuilt.has(id)) &&
    !ledger.files.some(({ status }) => status === 'retracting')
  );
}

async function haveFewFiles(lake: Warehouse, months: readonly Month[], settings: Settings): Promise<boolean> {
  const tables = await Promise.all([silverSales, silverReturns, silverRejects].map((table) => liveFiles(lake, table)));
  const [sold = []] = tables;
  return months.every((month) => {
    const rows = sold.reduce((sum, file) => sum + (file.month === month ? file.rows : 0), 0);
    const limit = Math.max(1, Math.ceil(rows / settings.silverBatchRows)) + MAX_APPENDED_FILES;
    return tables.every((dataFiles) => dataFiles.filter((file) => file.month === month).length < limit);
  });
}
