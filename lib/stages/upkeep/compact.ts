import { randomUUID } from 'node:crypto';
import { commit } from '../../lake/iceberg/commit.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import { writeRows } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import type { Table } from '../../lake/table.js';

import { readLedger } from '../../ledger/store.js';

const SMALL_BYTES = 2 * 2 ** 20;

/** Small enough that building one month does not read years of others. */
const TARGET_BYTES = 8 * 2 ** 20;

/**
 * Joins the small files of a table that is only ever appended to, in the order in which they came.
 *
 * @returns How many files fewer the table has.
 */
export async function compact(lake: Lake, table: Table): Promise<number> {
  const files = await liveFiles(lake, table);
  // Read second: a file that the ledger still lists may be committed again, and must stay as it is until then.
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
