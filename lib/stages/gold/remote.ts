import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { athenaDialect } from '../../lake/dialect.js';
import { putDocument } from '../../lake/documents.js';
import { commit } from '../../lake/iceberg/commit.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { liveFiles } from '../../lake/iceberg/read.js';
import { checkRequired } from '../../lake/iceberg/write.js';
import type { RemoteLake } from '../../lake/ports.js';
import { type Table, tableFolder } from '../../lake/table.js';
import { checkIsCurrent } from '../../ledger/fencing.js';
import { readLedger } from '../../ledger/store.js';
import { KPI_TABLES, KPI_WAVES, SUMS } from '../../tables/catalog.js';
import { KEYED_FEEDS, keyedTable } from '../../tables/silver/feed-tables.js';
import { silverReturnShares } from '../../tables/silver/tables.js';
import { type GoldSettings, type KpiTable, typedSelect } from '../../tables/sql/definition.js';
import { basketsKey, orderBaskets } from '../rules/baskets.js';
import { getPlan, runFolder } from '../run/plan-document.js';
import { publish } from '../run/publish.js';

// Gold for a lake that no one function should read. A DELETE or a MERGE in Athena would leave delete files, so each result
// is inserted into a new scratch table with the target's field ids, and its files are then committed to the target. None of
// these tables has partitions, of which a statement may write only 100.

export const SCRATCH_TABLES = 'basketlake_scratch';

const WAVES = [[...SUMS, orderBaskets], ...KPI_WAVES];
const MAX_TRIES = 3;
const POLL_MS = 500;

/** One try at a table. Each has a scratch table of its own, so a statement whose start was lost harms nothing. */
interface Attempt {
  readonly id: string;
  readonly statement: string;
  readonly tries: number;
  readonly files?: readonly DataFile[];
}

/** By table name. */
type Progress = Record<string, Attempt | undefined>;

/** Starts the statements that can start, and looks after those that run, for a while. Call it until it returns true. */
export async function advanceGold(lake: RemoteLake, runId: string, forMs: number): Promise<boolean> {
  const { store, catalog } = lake;
  const deadline = Date.now() + forMs;
  checkIsCurrent(await readLedger(store), runId);
  const { settings } = await getPlan(store, runId);
  const key = `${runFolder(runId)}remote.json`;
  const progress: Progress = JSON.parse((await store.get(key))?.body.toString() ?? '{}');
  for (const wave of WAVES) {
    for (let open = wave; ; await sleep(POLL_MS)) {
      for (const table of open) {
        const before = progress[table.name];
        progress[table.name] = await advance({ lake, runId, settings, progress }, table);
        if (progress[table.name] !== before) await putDocument(store, key, progress);
      }
      open = open.filter(({ name }) => !progress[name]?.files);
      if (open.length === 0) break;
      if (Date.now() >= deadline) return false;
    }
  }
  const filesOf = ({ name }: Table): readonly DataFile[] => progress[name]?.files ?? [];
  await putDocument(store, basketsKey(runId), filesOf(orderBaskets));
  await publish(
    lake,
    runId,
    KPI_TABLES.map((table) => ({ table, add: filesOf(table) })),
  );
  // Also those that a failed run left. DROP TABLE would delete the files too.
  await catalog.forgetAll(SCRATCH_TABLES);
  return true;
}

interface Run {
  readonly lake: RemoteLake;
  readonly runId: string;
  readonly settings: GoldSettings;
  readonly progress: Progress;
}

async function advance(run: Run, table: KpiTable): Promise<Attempt> {
  const { lake, runId, progress } = run;
  const attempt = progress[table.name];
  if (attempt?.files) return attempt;
  const state = attempt && (await lake.remote.stateOf(attempt.statement, attempt.tries < MAX_TRIES));
  if (attempt && state === 'running') return attempt;
  if (attempt && state === 'done') {
    const files = await liveFiles(lake, scratchTable(table, runId, attempt.id));
    for (const file of files) checkRequired(table, file);
    return { ...attempt, files };
  }
  const id = randomBytes(4).toString('hex');
  const scratch = scratchTable(table, runId, id);
  await commit(lake, scratch, { batch: 'create', add: [] });
  const statement = await lake.remote.start(`INSERT INTO ${scratch.name} ${await queryOf(run, table)}`);
  return { id, statement, tries: (attempt?.tries ?? 0) + 1 };
}

/** A result that is kept lies in its table's own folder. The others expire with the run's. */
function scratchTable(table: KpiTable, runId: string, id: string): Table {
  const home = KPI_TABLES.includes(table) ? `${tableFolder(table)}athena/` : runFolder(runId);
  const { grain, columns } = table;
  return { name: `${SCRATCH_TABLES}_${table.name}_${id}`, folder: `${home}${id}/`, grain, columns };
}

/** A table's own SQL, in which the results before it, and the feeds that have never come, stand under their usual names. */
async function queryOf({ lake, runId, settings, progress }: Run, table: KpiTable): Promise<string> {
  const sql = table.sql(athenaDialect, settings);
  const isRead = ({ name }: Table): boolean => new RegExp(`\\b${name}\\b`).test(sql);
  const standIns = WAVES.flat()
    .filter(isRead)
    .map((read) => `${read.name} AS (SELECT * FROM ${scratchTable(read, runId, progress[read.name]?.id ?? '').name})`);
  for (const feed of [silverReturnShares, ...KEYED_FEEDS.map(keyedTable)].filter(isRead)) {
    if (await lake.catalog.current(feed)) continue;
    standIns.push(`${feed.name} AS (${typedSelect(feed, athenaDialect, () => 'NULL')} WHERE false)`);
  }
  return `${standIns.length > 0 ? `WITH ${standIns.join(', ')}` : ''} ${typedSelect(table, athenaDialect)} FROM (${sql}) AS result`;
}
