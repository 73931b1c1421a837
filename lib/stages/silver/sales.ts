import { inParallel } from '../../common/parallel.js';
import { cleaningOf } from '../../config/policies.js';
import { duckdbDialect } from '../../lake/dialect.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { scanPaths } from '../../lake/iceberg/read.js';
import { writeMonths } from '../../lake/iceberg/write.js';
import { sales } from '../../sources/feeds/sales.js';
import { goldFactSales } from '../../tables/gold/fact-sales.js';
import { silverReturns, silverSales } from '../../tables/silver/tables.js';
import { fillsKey } from '../run/plan-document.js';
import { lineageOf, type Source } from '../run/sources.js';
import { account, type Batch, isInBucket, isInMonths, selectFor, type Tally } from './batch.js';
import { readBronze } from './bronze-reader.js';
import { MONEY } from './cells.js';
import { constantsOf } from './constants.js';
import { excludeDuplicates, excludeOverlaps, findSuspects, withRowRules } from './exclusions.js';
import { withFills } from './fills.js';
import { excludeSuperseded } from './line-keys.js';
import { applyOrderTerms, hasOrderTerms } from './order-terms.js';
import { findRestatements, type Restatement } from './restated.js';
import { typedRows } from './typing.js';

export interface BuiltSales {
  /** By table name. */
  readonly files: Readonly<Record<string, readonly DataFile[]>>;
  readonly tallies: readonly Tally[];
  readonly restatements: readonly Restatement[];
}

const RETURNED_LINE = {
  quantity: 'abs(quantity)',
  amount: 'abs(revenue)',
  returned_at: 'ordered_at',
  is_derived: 'false',
  is_repeat: 'false',
};

/** The export does not say when money went back, nor, for part of an order, for which units. */
const REFUNDED_LINE = {
  ...RETURNED_LINE,
  quantity: 'CASE WHEN refund = revenue THEN quantity ELSE 0 END',
  amount: 'refund',
  reason: `CASE WHEN refund = revenue THEN 'REFUNDED OR CANCELLED' ELSE 'PARTLY REFUNDED' END`,
  is_derived: 'true',
};

/**
 * Writes the batch's sales and their facts, and adds the returns and rejects of its order exports. The session has the
 * sales as `silver_sales` from then on.
 */
export async function buildSales(batch: Batch, sources: readonly Source[]): Promise<BuiltSales> {
  const { lake, sql, plan } = batch;
  if (sources.length === 0) {
    await sql.run(`CREATE VIEW silver_sales AS FROM ${scanPaths(silverSales, [])}`);
    return { files: {}, tallies: [], restatements: [] };
  }
  const { constants, absent } = constantsOf(sources, plan.settings);
  await createLines(
    batch,
    sources,
    Object.keys(constants).filter((name) => !['order_key', 'measure', 'store'].includes(name)),
  );
  const derived = { ...constants, ...lineageOf(sources) };
  const sold = 'lines WHERE reason IS NULL AND NOT is_return';
  await sql.run(`
    CREATE VIEW silver_sales AS ${selectFor(silverSales, derived)} FROM ${sold};
    INSERT INTO returns
    ${selectFor(silverReturns, { ...derived, ...RETURNED_LINE })} FROM lines WHERE reason IS NULL AND is_return`);
  if (hasOrderTerms(sources)) {
    await sql.run(
      `INSERT INTO returns ${selectFor(silverReturns, { ...derived, ...REFUNDED_LINE })} FROM lines WHERE refund > 0`,
    );
  }
  const tallies = await account(batch, 'lines', sources, `CASE WHEN is_return THEN 'return' ELSE 'sale' END`);
  const months = [...new Set(tallies.filter(({ outcome }) => outcome === 'sale').map(({ month }) => month))];
  const writes = [
    [silverSales, { query: `FROM ${sold}`, derived, absent }],
    [goldFactSales, { query: goldFactSales.sql(duckdbDialect, plan.settings), absent }],
  ] as const;
  const files = await lake.engine.sideBySide(() =>
    inParallel(
      writes,
      async ([table, rows]) => [table.name, await writeMonths(lake.store, sql, table, rows, months)],
      months.length > 2 ? 1 : 2,
    ),
  );
  return { tallies, restatements: await findRestatements(sql, sources), files: Object.fromEntries(files) };
}

/** Creates `lines`: every row of the batch, typed and with its verdict. */
async function createLines(batch: Batch, sources: readonly Source[], leftOut: readonly string[]): Promise<void> {
  const { lake, sql, plan } = batch;
  const cleaning = cleaningOf(plan.settings);
  const bronze = await readBronze(lake, sql, sales, sources);
  const typed = bronze.typed((scan, alike) => typedRows(scan, alike, plan.settings));
  const filled = await withFills(
    lake,
    sql,
    `FROM (${typed}) WHERE ${isInMonths(batch, 'ordered_at')} AND ${isInBucket(batch, 'order_id')}`,
    cleaning,
    fillsKey(plan.runId),
  );
  await sql.run(`CREATE TABLE lines AS ${withRowRules(filled, cleaning, leftOut)}`);
  if (hasOrderTerms(sources)) await sql.run(`ALTER TABLE lines ADD refund ${MONEY}`);
  if (batch.months.includes(null)) return;

  if (cleaning.duplicate === 'exclude' || sources.length > 1) await findSuspects(sql);
  if (cleaning.duplicate === 'exclude') await excludeDuplicates(sql, bronze.all, sources);
  await excludeSuperseded(lake, sql, plan.sources, sources, plan.settings);
  if (hasOrderTerms(sources)) await applyOrderTerms(sql);
  if (sources.length > 1) await excludeOverlaps(sql);
}
