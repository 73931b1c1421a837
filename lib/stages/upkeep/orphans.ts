import { putDocument } from '../../lake/documents.js';
import { reachableFiles } from '../../lake/iceberg/expire.js';
import type { Warehouse } from '../../lake/ports.js';
import { tableFolder } from '../../lake/table.js';
import { readLedger } from '../../ledger/store.js';
import { TABLES } from '../../tables/index.js';

const SUSPECTS_KEY = 'ledger/orphans.json';

/** The kinds of file that Basketlake or Athena writes. Any other file in a table's folder is the user's, and is kept. */
const TABLE_FILE = /\/(data\/.*\.parquet|metadata\/.*\.(avro|stats|metadata\.json))$/;

/**
 * Deletes orphans: files in a table's folder that no snapshot refers to. A file that is being ingested looks like an orphan
 * too, so a file is deleted only if it was already seen as one `graceMs` earlier.
 *
 * @returns How many files were deleted.
 */
export async function removeOrphans(lake: Warehouse, graceMs: number): Promise<number> {
  const { store } = lake;
  const now = Date.now();
  const seen: Record<string, number> = JSON.parse((await store.get(SUSPECTS_KEY))?.body.toString() ?? '{}');
  const suspects = new Map<string, number>();
  for (const table of TABLES) {
    // The ledger is read before the table, so a staged file that is committed meanwhile is found in at least one of them.
    const present = await store.list(tableFolder(table));
    if (present.length === 0) continue;
    const staged = new Set((await readLedger(store)).files.flatMap((file) => file.staged?.map(({ key }) => key) ?? []));
    const reachable = await reachableFiles(lake, table);
    for (const key of present) {
      if (TABLE_FILE.test(key) && !reachable.has(key) && !staged.has(key)) suspects.set(key, seen[key] ?? now);
    }
  }
  const due = [...suspects].filter(([, since]) => since + graceMs <= now).map(([key]) => key);
  await store.delete(due);
  for (const key of due) suspects.delete(key);
  await putDocument(store, SUSPECTS_KEY, Object.fromEntries(suspects));
  return due.length;
}
