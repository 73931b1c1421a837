import { randomUUID } from 'node:crypto';
import { commit } from '../../lake/iceberg/commit.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import { writeRows } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import type { Table } from '../../lake/table.js';
import { readLedger } from '../../ledger/store.js';

const SMALL_BYTES = 2 * 2 ** 20;

/** Kept small, so that building one month of silver does not have to read years of other rows. */
const TARGET_BYTES = 8 * 2 ** 20;

/**
 * Compacts the small files of an append-only table, keeping their rows in the order in which they were added.
 *
 * @returns How many files fewer the table has.
 */
export async function compact(lake: Lake, table: Table): Promise<number> {
  const files = await liveFiles(lake, table);
  // A file that the ledger still lists as staged may be committed again, which would double its rows if it had been
  // compacted. The ledger is read after the table, so that it lists every such file that the table has.
  const spared = new Set(
    (await readLedger(lake.store)).files.flatMap(({ staged = [] }) => staged.map(({ key }) => key)),
  );
  const groups: DataFile[][] = [];
  let room = 0;
  for (const file of files) {
    if (file.bytes >= SMALL_BYTES || spared.has(file.key)) continue;
    if (file.bytes > room) {
      groups.push([]);
      room = TARGET_BYTES;
    }
    groups.at(-1)?.push(file);
    room -= file.bytes;
  }
  const add: DataFile[] = [];
  const replaced = new Set<string>();
  for (const group of groups.filter(({ length }) => length > 1)) {
    await lake.engine.session(async (sql) => {
      add.push(...(await writeRows(lake.store, sql, table, `FROM ${await scanFiles(lake.store, sql, table, group)}`)));
    });
    for (const { key } of group) replaced.add(key);
  }
  if (add.length > 0) await commit(lake, table, { batch: randomUUID(), add, replaces: ({ key }) => replaced.has(key) });
  return replaced.size - add.length;
}
