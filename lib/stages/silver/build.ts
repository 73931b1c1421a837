import { inParallel } from '../../common/parallel.js';
import { putDocument } from '../../lake/documents.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles, scanPaths } from '../../lake/iceberg/read.js';
import { writeRows } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import { literals } from '../../lake/sql.js';
import type { Table } from '../../lake/table.js';
import { returns } from '../../sources/feeds/fulfilment.js';
import { sales } from '../../sources/feeds/sales.js';
import { KEYED_FEEDS, keyedTable } from '../../tables/silver/feed-tables.js';
import { silverRejects, silverReturns } from '../../tables/silver/tables.js';
import { getPlan, runFolder } from '../run/plan-document.js';
import { feedOf, type Source, sourcesOf } from '../run/sources.js';
import { type Batch, selectFor, type Tally } from './batch.js';
import { keepLatest } from './keyed-feeds.js';
import { addOrderReturns } from './order-returns.js';
import type { Restatement } from './restated.js';
import { buildSales } from './sales.js';

/** `silver/N.json` */
export interface BuiltBatch {
  /** By table name. */
  readonly files: Readonly<Record<string, readonly DataFile[]>>;
  readonly tallies: readonly Tally[];
  readonly restatements: readonly Restatement[];
}

/** Writes the silver of one batch from bronze, not yet committed. Master data is in the undated batch. */
export async function buildSilver(lake: Lake, runId: string, index: number): Promise<void> {
  const plan = await getPlan(lake.store, runId);
  const slice = plan.batches[index];
  if (!slice) throw new Error(`Run ${runId} has no batch ${index}`);
  const built = await lake.engine.session((sql) =>
    build({ lake, sql, plan, ...slice }, sourcesOf(plan.sources, slice.months)),
  );
  await putDocument(lake.store, `${runFolder(runId)}silver/${index}.json`, built);
}

async function build(batch: Batch, sources: readonly Source[]): Promise<BuiltBatch> {
  const { lake, sql, plan, months, bucket } = batch;
  const filesOf = (feed: object): Source[] => sources.filter((source) => feedOf(source) === feed);
  await sql.run(`
    CREATE TABLE returns AS FROM ${scanPaths(silverReturns, [])};
    CREATE TABLE rejects AS FROM ${scanPaths(silverRejects, [])}`);

  const sold = await buildSales(batch, filesOf(sales));
  const files = { ...sold.files };
  const tallies = [...sold.tallies];
  const write = async (table: Table, query: string): Promise<void> => {
    files[table.name] = await writeRows(lake.store, sql, table, query);
  };
  for (const feed of [returns, ...KEYED_FEEDS].filter((candidate) => filesOf(candidate).length > 0)) {
    const kept = await keepLatest(batch, feed, filesOf(feed));
    tallies.push(...kept.tallies);
    if (feed === returns) await addOrderReturns(batch, kept.rows);
    else await write(keyedTable(feed), `${selectFor(keyedTable(feed))} FROM ${kept.rows}`);
  }
  if (months.includes(null) && !plan.isFull && !bucket?.index) await keepUndatedRejects(batch);
  const rest = [
    [silverReturns, 'FROM returns'],
    [silverRejects, 'FROM rejects'],
  ] as const;
  await lake.engine.sideBySide(() => inParallel(rest, ([table, query]) => write(table, query)));
  return { files, tallies, restatements: sold.restatements };
}

async function keepUndatedRejects({ lake, sql, plan }: Batch): Promise<void> {
  const loaded = plan.sources.filter(({ isPending }) => !isPending).map(({ id }) => id);
  if (loaded.length === 0) return;
  const undated = (await liveFiles(lake, silverRejects)).filter(({ month }) => month === null);
  const scan = await scanFiles(lake.store, sql, silverRejects, undated);
  await sql.run(`INSERT INTO rejects FROM ${scan} WHERE file_id IN (${literals(loaded)})`);
}
