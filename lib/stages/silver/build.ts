import { inParallel } from '../../common/parallel.js';
import { putDocument } from '../../lake/documents.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles, scanPaths } from '../../lake/iceberg/read.js';
import { writeReplacement } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import type { Table } from '../../lake/table.js';
import type { Tally } from '../../ledger/transitions/record-silver.js';
import { KEYED_FEEDS } from '../../tables/silver/feed-tables.js';
import { silverRejects, silverReturns } from '../../tables/silver/tables.js';
import { runFolder } from '../run/plan-document.js';
import { filesToBuild, getSilverPlan } from '../run/run-files.js';
import { feedOf, filesHolding, type LineRange } from '../run/sources.js';
import { talliesOf } from './accounts.js';
import { type Batch, hasFileId } from './batch.js';
import { buildKeyedFeed } from './keyed-feeds.js';
import { loadLinkedOrders } from './order-index/links.js';
import { buildOrders } from './orders.js';

/** `silver/N.json` */
export interface BuiltBatch {
  /** By table name. */
  readonly dataFiles: Readonly<Record<string, readonly DataFile[]>>;
  readonly tallies: readonly Tally[];
}

/** The tables that may have undated rows, under the names by which a batch adds to them. */
const GATHERED: Readonly<Record<string, Table>> = { silver_returns: silverReturns, rejects: silverRejects };

/** Writes the silver of one batch from bronze, not yet committed. Master data is in the undated batch. */
export async function buildSilver(lake: Lake, runId: string, index: number): Promise<void> {
  const plan = await getSilverPlan(lake.store, runId);
  const slice = plan.batches[index];
  if (!slice) throw new Error(`Run ${runId} has no batch ${index}`);
  const built = await lake.engine.session(async (sql) => {
    const linkedLines = await loadLinkedOrders(lake, sql, plan, slice);
    return build(
      { ...slice, lake, sql, plan, settings: plan.settings, hasLinkedOrders: linkedLines.length > 0 },
      linkedLines,
    );
  });
  await putDocument(lake.store, `${runFolder(runId)}silver/${index}.json`, built);
}

async function build(batch: Batch, linkedLines: readonly LineRange[]): Promise<BuiltBatch> {
  const { lake, sql, plan, months, bucket } = batch;
  const files = filesHolding(filesToBuild(plan), months, linkedLines);
  const gathered = Object.entries(GATHERED);
  await sql.run(gathered.map(([name, table]) => `CREATE TABLE ${name} AS FROM ${scanPaths(table, [])}`).join(';'));

  const ofOrders = files.filter((file) => !KEYED_FEEDS.includes(feedOf(file)));
  const parts = [];
  if (ofOrders.length > 0) parts.push(await buildOrders(batch, ofOrders));
  for (const feed of KEYED_FEEDS) {
    const ofFeed = files.filter((file) => feedOf(file) === feed);
    if (ofFeed.length > 0) parts.push(await buildKeyedFeed(batch, feed, ofFeed));
  }
  if (months.includes(null) && !bucket?.index) await keepUndatedRows(batch);
  const written = await lake.engine.sideBySide(() =>
    inParallel(gathered, async ([name, table]) => [
      table.name,
      await writeReplacement(lake, sql, table, `FROM ${name}`),
    ]),
  );
  return {
    dataFiles: Object.assign(Object.fromEntries(written), ...parts.map(({ dataFiles }) => dataFiles)),
    tallies: talliesOf(files, parts),
  };
}

/** The undated partition is replaced whole, so it takes over the rows of the files that the run does not read again. */
async function keepUndatedRows({ lake, sql, plan }: Batch): Promise<void> {
  const untouched = plan.files.filter(({ isUndatedDue }) => !isUndatedDue);
  if (untouched.length === 0) return;
  for (const [name, table] of Object.entries(GATHERED)) {
    const undated = (await liveFiles(lake, table)).filter(({ month }) => month === null);
    if (undated.length === 0) continue;
    await sql.run(
      `INSERT INTO ${name} FROM ${await scanFiles(lake.store, sql, table, undated)} WHERE ${hasFileId(untouched)}`,
    );
  }
}
