import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { liveFiles } from '../../../lib/lake/iceberg/read.js';
import { localWarehouse } from '../../../lib/lake/local/local-lake.js';
import { removeOrphans } from '../../../lib/stages/upkeep/orphans.js';
import { bronzeSales } from '../../../lib/tables/bronze.js';
import { silverOrderIndex } from '../../../lib/tables/silver/order-index.js';
import { cli } from '../../support/cli.js';
import { csv } from '../../support/exports.js';
import { TestLake } from '../../support/lake.js';

const filesIn = (...path) =>
  readdirSync(join(...path), { recursive: true })
    .filter((name) => /\.(parquet|avro)$/.test(name))
    .sort();

describe('maintain', () => {
  let threeDays;
  const runs = [];

  beforeAll(async () => {
    threeDays = new TestLake();
    for (const order of [1, 2, 3]) runs.push((await threeDays.load({ [`${order}.csv`]: csv([{ order }]) })).runId);
  });

  it('joins small files, and keeps recent runs readable', async () => {
    const lake = threeDays.copy();
    const before = await lake.contents();
    // Bronze, the order index and ops_runs each go from three files to one.
    expect(await cli(['maintain', '--lake', lake.folder])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('6 small files joined into others, 0 snapshots expired'),
    });
    expect(await liveFiles(localWarehouse(lake.folder), bronzeSales)).toMatchObject([{ rows: 3 }]);
    expect(await liveFiles(localWarehouse(lake.folder), silverOrderIndex)).toMatchObject([{ rows: 3 }]);
    expect(await lake.values('SELECT count(*) FROM bronze_sales', runs[0])).toEqual([[1]]);
    await lake.rebuild();
    expect(await lake.contents()).toEqual(before);
  });

  it('expires old snapshots and deletes their files, in a copy without touching the original', async () => {
    const files = filesIn(threeDays.folder);
    const before = await threeDays.contents();
    const lake = threeDays.copy();
    await lake.run([], { retentionDays: 0 }, { maintain: true });

    expect(filesIn(lake.folder, 'silver', 'silver_sales')).toHaveLength(3);
    expect(await lake.contents()).toEqual(before);
    await expect(lake.query('FROM silver_sales', runs[0])).rejects.toThrow('has expired');
    expect(filesIn(threeDays.folder)).toEqual(files);
  });

  it('spares a file that an ingestion may still be about to commit, until its time is up', async () => {
    const lake = threeDays.copy();
    for (const name of ['new.parquet', 'notes.txt'])
      writeFileSync(join(lake.folder, 'bronze', 'bronze_sales', 'data', name), '');
    const ports = localWarehouse(lake.folder);
    expect([
      await removeOrphans(ports, 60_000),
      await removeOrphans(ports, 60_000),
      await removeOrphans(ports, 0),
    ]).toEqual([0, 0, 1]);
    expect(readdirSync(join(lake.folder, 'bronze', 'bronze_sales', 'data'))).toContain('notes.txt');
  });
});
