import { randomUUID } from 'node:crypto';
import { commit } from '../../lake/iceberg/commit.js';
import { type DataFile, mayHold } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import { writeRows } from '../../lake/iceberg/write.js';
import type { Lake, Storage } from '../../lake/ports.js';
import { literal } from '../../lake/sql.js';
import { type Table, tableFolder } from '../../lake/table.js';
import type { Discarded, LedgerFile } from '../../ledger/ledger.js';
import { readLedger } from '../../ledger/store.js';
import { markAppended, markPurged } from '../../ledger/transitions/sync-bronze.js';
import { FEEDS } from '../../sources/feeds/index.js';
import { bronzeTable } from '../../tables/bronze.js';

/** Commits the bronze files that the ledger has admitted but that their table may still lack. */
export async function appendStaged(lake: Storage, files: readonly LedgerFile[]): Promise<void> {
  const staged = [...new Map(files.flatMap((file) => file.staged ?? []).map((file) => [file.key, file])).values()];
  for (const table of FEEDS.map(bronzeTable)) {
    const add = staged.filter(({ key }) => key.startsWith(tableFolder(table)));
    if (add.length > 0) await commit(lake, table, { batch: randomUUID(), add });
  }
}

/** Makes the bronze tables agree with the ledger, after an ingestion that stopped halfway or a retracted file. */
export async function syncBronze(lake: Lake): Promise<void> {
  const { files, discarded } = await readLedger(lake.store);
  await appendStaged(lake, files);
  // This comes before the purge, which may replace a staged file. Otherwise a crash would append that file beside its replacement.
  await markAppended(lake.store, files);
  if (discarded.length === 0) return;
  for (const feed of FEEDS) {
    const ofFeed = discarded.filter((rows) => rows.feed === feed.name);
    if (ofFeed.length > 0) await purge(lake, bronzeTable(feed), ofFeed);
  }
  await markPurged(lake.store, discarded);
}

/** False only where a bronze file's bounds rule out the rows of this ingestion of this content. */
export function mayHoldIngestion(table: Table): (file: DataFile, of: Pick<LedgerFile, 'id' | 'ingestedAt'>) => boolean {
  const [mayHoldId, mayHoldTime] = [mayHold<string>(table, '_file_id'), mayHold<number>(table, '_ingested_at')];
  return (file, { id, ingestedAt }) => mayHoldId(file, id) && mayHoldTime(file, Date.parse(ingestedAt) * 1000);
}

/** A bronze file may hold the rows of many uploads, so it is written again without the discarded rows. */
async function purge(lake: Lake, table: Table, discarded: readonly Discarded[]): Promise<void> {
  const mayHoldRows = mayHoldIngestion(table);
  const touched = (await liveFiles(lake, table)).filter((file) => discarded.some((rows) => mayHoldRows(file, rows)));
  const isDiscarded = discarded.map(
    ({ id, ingestedAt }) => `(_file_id = ${literal(id)} AND _ingested_at = CAST(${literal(ingestedAt)} AS TIMESTAMP))`,
  );
  const add: DataFile[] = [];
  for (const file of touched) {
    await lake.engine.session(async (sql) => {
      const rest = `FROM ${await scanFiles(lake.store, sql, table, [file])} WHERE NOT (${isDiscarded.join(' OR ')})`;
      add.push(...(await writeRows(lake.store, sql, table, rest)));
    });
  }
  const keys = new Set(touched.map(({ key }) => key));
  if (keys.size > 0) await commit(lake, table, { batch: randomUUID(), add, replaces: ({ key }) => keys.has(key) });
}
