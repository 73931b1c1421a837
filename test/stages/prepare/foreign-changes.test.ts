import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { commit } from '../../../lib/lake/iceberg/commit.js';
import { BATCH_PROPERTY, OWN_SNAPSHOT_PROPERTY } from '../../../lib/lake/iceberg/foreign.js';
import { commitMetadata, loadTable, nextTime } from '../../../lib/lake/iceberg/metadata.js';
import { liveFiles } from '../../../lib/lake/iceberg/read.js';
import { writeRecords } from '../../../lib/lake/iceberg/write.js';
import { undoForeignChanges } from '../../../lib/stages/prepare/foreign-changes.js';
import { goldRecommendations as table } from '../../../lib/tables/gold/recommendations.js';
import { TestLake } from '../../support/lake.js';

// The interop suite has Spark change the sales. Here a model's table is changed by editing its metadata.

async function append(lake, rank) {
  const row = Object.fromEntries(Object.keys(table.columns).map((name) => [name, rank]));
  await commit(lake, table, { batch: randomUUID(), add: await writeRecords(lake, table, [row]) });
}

/** Appends one row as Basketlake, and one as another engine, which may also expire the snapshots before its own. */
async function withForeignRow(lake, { expires }) {
  await append(lake, 1);
  const own = (await loadTable(lake, table)).metadata.properties[OWN_SNAPSHOT_PROPERTY];
  await append(lake, 2);
  const base = await loadTable(lake, table);
  const { snapshots, properties } = base.metadata;
  const { [BATCH_PROPERTY]: _, ...summary } = snapshots.at(-1).summary;
  const changed = {
    ...base.metadata,
    properties: { ...properties, [OWN_SNAPSHOT_PROPERTY]: own },
    snapshots: [...(expires ? [] : snapshots.slice(0, -1)), { ...snapshots.at(-1), summary }],
  };
  await commitMetadata(lake, table, base, changed, nextTime(changed));
}

it("refuses to commit over another engine's change, which the next run rolls back", () =>
  new TestLake().open(async (lake) => {
    await withForeignRow(lake, { expires: false });
    await expect(append(lake, 3)).rejects.toMatchObject({ code: 'changed_during_run' });
    expect(await liveFiles(lake, table)).toHaveLength(2);

    expect(await undoForeignChanges(lake)).toEqual([
      { code: 'foreign_change', message: expect.stringContaining('rolled back') },
    ]);
    expect(await liveFiles(lake, table)).toHaveLength(1);
    await append(lake, 3);
    expect(await liveFiles(lake, table)).toHaveLength(2);
  }));

it("empties a model's table where the other engine has also expired our snapshot, and says so once", () =>
  new TestLake().open(async (lake) => {
    await withForeignRow(lake, { expires: true });
    expect(await undoForeignChanges(lake)).toEqual([
      { code: 'foreign_change', message: expect.stringContaining('run "basketlake models"') },
    ]);
    expect(await liveFiles(lake, table)).toEqual([]);
    expect(await undoForeignChanges(lake)).toEqual([]);
  }));
