import { putDocument } from '../../lake/documents.js';
import { reachableFiles } from '../../lake/iceberg/expire.js';
import type { Warehouse } from '../../lake/ports.js';
import { tableFolder } from '../../lake/table.js';
import { readLedger } from '../../ledger/store.js';
import { TABLES } from '../../tables/index.js';

const SUSPECTS_KEY = 'ledger/orphans.json';

/** The kinds of file that we write, or Athena for us. Anything else in a table's folder is somebody's own. */
const OURS = /\/(data\/.*\.parquet|metadata\/.*\.(avro|stats|metadata\.json))$/;

/**
 * Deletes the files of tables that nothing leads to. A file that is being ingested looks just like one, so each must
 * first have been seen as an orphan `graceMs` earlier. Returns how many went.
 */
export async function removeOrphans(lake: Warehouse, graceMs: number): Promise<number> {
  const { store } = lake;
  const now = Date.now();
  const seen: Record<string, number> = JSON.parse((await store.get(SUSPECTS_KEY))?.body.toString() ?? '{}');
  const suspects = new Map<string, number>();
  for (const table of TABLES) {
    // In this order, a file that moves from the ledger into the table meanwhile is found in one or the other.
    const present = await store.list(tableFolder(table));
    if (present.length === 0) continue;
    const staged = new Set((await readLedger(store)).files.flatMap((file) => file.staged?.map(({ key }) => key) ?? []));
    const reachable = await reachableFiles(lake, table);
    for (const key of present) {
      if (OURS.test(key) && !reachable.has(key) && !staged.has(key)) suspects.set(key, seen[key] ?? now);
    }
  }
  const due = [...suspects].filter(([, since]) => since + graceMs <= now).map(([key]) => key);
  await store.delete(due);
  for (const key of due) suspects.delete(key);
  await putDocument(store, SUSPECTS_KEY, Object.fromEntries(suspects));
  return due.length;
}
