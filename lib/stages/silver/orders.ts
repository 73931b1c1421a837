import { inParallel } from '../../common/parallel.js';
import { cleaningOf } from '../../config/policies.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { type MonthlyRows, writeMonths, writeRows } from '../../lake/iceberg/write.js';
import { monthOf } from '../../lake/months.js';
import type { Table } from '../../lake/table.js';
import { returns } from '../../sources/feeds/fulfilment.js';
import { sales } from '../../sources/feeds/sales.js';
import { FACT_VALUES, goldFactSales } from '../../tables/gold/fact-sales.js';
import { silverOrders, silverReturnShares, silverReturns, silverSales } from '../../tables/silver/tables.js';
import { feedOf, type SourceFile } from '../run/sources.js';
import { accountForRows, type Entries, type OutcomeRows, type Placed } from './accounts.js';
import { type Batch, isReadBy, isWrittenBy, selectFor } from './batch.js';
import { reconcile } from './checks.js';
import { findingsOf } from './findings.js';
import { createLines, type Lines } from './lines.js';
import { RETURN_SHARE_ROWS, returnRows } from './returns.js';
import { STEPS } from './steps/index.js';
import { KEPT_AS_ORDER } from './steps/orders-and-items.js';
import { type RowCounts, runSteps, type StepContext, stepsThatApply } from './steps/step.js';
import { readBronze } from './typing/bronze-reader.js';
import { feedRows, IS_QUARANTINED } from './typing/feed-rows.js';
import { timeOf } from './typing/identity.js';
import { constantLineage, fileList, lineageOf } from './typing/lineage.js';

export interface BuiltOrders extends Entries {
  /** By table name. */
  readonly dataFiles: Readonly<Record<string, readonly DataFile[]>>;
}

/**
 * Builds a batch's sales and refunds by the rules for orders. It writes the sales, their facts and the shares of returns,
 * and adds to the session's `silver_returns` and `rejects`.
 */
export async function buildOrders(batch: Batch, files: readonly SourceFile[]): Promise<BuiltOrders> {
  const { sql, settings } = batch;
  const salesFiles = files.filter((file) => feedOf(file) === sales);
  const refundFiles = files.filter((file) => feedOf(file) === returns);
  const bronze = await readBronze(batch, sales, salesFiles, (cells) =>
    isReadBy(batch, salesFiles, {
      time: timeOf(cells),
      orderId: cells.has('order_id') ? cells.typed('order_id') : undefined,
    }),
  );
  const context: StepContext = {
    files: salesFiles,
    refundFiles,
    erasures: batch.plan.erasures,
    settings,
    cleaning: cleaningOf(settings),
    bronze: bronze.all,
  };
  const steps = stepsThatApply(STEPS, context);

  const lines = await createLines(batch, bronze, steps, context);
  if (refundFiles.length > 0) {
    const typed = await (await readBronze(batch, returns, refundFiles)).union(feedRows);
    await sql.run(
      `-- A row of a file of refunds.\nCREATE TABLE refund_files AS FROM (${typed}) WHERE ${isReadBy(batch, refundFiles)}`,
    );
  }
  const counts = await runSteps(sql, steps, context, lines.stored);
  await sql.run(`
    -- A return.
    CREATE TABLE returns AS FROM (${returnRows(batch, counts)}) WHERE ${isWrittenBy(batch)};
    INSERT INTO silver_returns ${selectFor(silverReturns)} FROM returns JOIN ${fileList(files)} USING (file_number)`);

  const outcomes = await outcomesOf(batch, files, counts);
  return {
    outcomes,
    checks: await reconcile(batch, context, lines, counts),
    findings: await findingsOf(batch, context, lines, counts),
    dataFiles: {
      ...(await writeSales(batch, salesFiles, lines, outcomes)),
      ...(await writeDetails(batch, files, counts)),
    },
  };
}

/** The money of returns is counted from `returns`, where it is capped, and where derived returns are too. */
async function outcomesOf(
  batch: Batch,
  files: readonly SourceFile[],
  counts: RowCounts,
): Promise<Placed<OutcomeRows>[]> {
  const columns = 'file_number, line, reason, value, order_id, sku, ordered_at, currency';
  const ofSales = `
    SELECT
      ${columns}, is_quarantined, CASE WHEN is_return THEN 'return' ELSE 'sale' END AS kept_as,
      CASE WHEN NOT is_return THEN revenue WHEN reason IS NOT NULL THEN -abs(revenue) END AS amount
    FROM lines WHERE ${isWrittenBy(batch)}`;
  const ofRefunds = `
    SELECT ${columns}, ${IS_QUARANTINED} AS is_quarantined, 'return' AS kept_as, CASE WHEN reason IS NOT NULL THEN -abs(amount) END AS amount
    FROM feed_refunds WHERE ${isWrittenBy(batch)}`;
  const rows = await accountForRows(
    batch,
    counts.get('feed_refunds') ? `${ofSales} UNION ALL ${ofRefunds}` : ofSales,
    files,
  );
  const returned = await batch.sql.rows<Placed<OutcomeRows>>(`
    SELECT file_number, ${monthOf('ordered_at')} AS month, 'return' AS outcome, 0 AS rows, currency, -sum(amount) AS amount
    FROM returns GROUP BY ALL`);
  return [...rows, ...returned];
}

async function writeSales(
  { lake, sql }: Batch,
  files: readonly SourceFile[],
  lines: Lines,
  outcomes: readonly Placed<OutcomeRows>[],
): Promise<Record<string, DataFile[]>> {
  // The largest months are started first, so that no core is idle at the end.
  const sold = outcomes.filter(({ outcome }) => outcome === 'sale').sort((a, b) => b.rows - a.rows);
  const months = [...new Set(sold.map(({ month }) => month))];
  if (months.length === 0) return {};
  const { orderKey, currency, absent } = lines;
  const values = { order_key: orderKey };
  const constants = { ...constantLineage(files), ...(currency && { currency }) };
  const rows: MonthlyRows = {
    query: 'FROM stored_lines WHERE reason IS NULL AND NOT is_return',
    derived: { ...lines.constants, ...lineageOf(files) },
    outputs: [
      { table: silverSales, values, constants, absent },
      {
        table: goldFactSales,
        values: { ...values, ...FACT_VALUES },
        constants,
        // A fact has a customer even where no file names one.
        absent: absent.filter((name) => !(name in FACT_VALUES)),
      },
    ],
  };
  const write = (): Promise<Record<string, DataFile[]>> => writeMonths(lake.store, sql, rows, months);
  // A single month is written faster by all of DuckDB's threads.
  return months.length > 1 ? lake.engine.sideBySide(write) : write();
}

/** Writes the tables that few batches have rows for. */
async function writeDetails(
  batch: Batch,
  files: readonly SourceFile[],
  counts: RowCounts,
): Promise<Record<string, DataFile[]>> {
  const queries = new Map<Table, string>();
  if (counts.get('refunds')) queries.set(silverReturnShares, RETURN_SHARE_ROWS);
  if (counts.get('orders_with_items')) {
    queries.set(
      silverOrders,
      `SELECT *, order_total AS total FROM lines WHERE reason = '${KEPT_AS_ORDER}' AND ${isWrittenBy(batch)}`,
    );
  }
  const written = await inParallel(queries, async ([table, rows]) => [
    table.name,
    await writeRows(
      batch.lake.store,
      batch.sql,
      table,
      `${selectFor(table)} FROM (${rows}) JOIN ${fileList(files)} USING (file_number)`,
    ),
  ]);
  return Object.fromEntries(written);
}
