import { linkSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { csv } from '../../support/exports.js';
import { SilverLake, silverLakeOf, uploadOf } from '../../support/lake.js';

/** Each file has rows of both months, one with no date, a duplicate, and a line of order 1. */
const fileOf = (number) =>
  csv([
    { order: `${number}0`, at: '2024-01-15 10:00:00', quantity: 1 },
    { order: `${number}1`, at: '2024-02-15 10:00:00', quantity: 2 },
    { order: `${number}1`, at: '2024-02-15 10:00:00', quantity: 2 },
    { order: `${number}2`, at: 'soon', quantity: 4 },
    { order: 1, sku: `S${number}`, at: `2024-0${number % 2 ? 1 : 2}-20 10:00:00`, quantity: 8 },
    ...Array.from({ length: 11 }, () => ({ order: `${number}3`, at: '2024-01-15 10:00:00', quantity: 0 })),
  ]);

it('a step that needs rows from all of bronze holds only a part of it on disk, and builds the same silver', async () => {
  const files = Object.fromEntries([1, 2, 3].map((number) => [`${number}.csv`, fileOf(number)]));
  const config = { maxUnreadable: 1 };
  const lake = new SilverLake(config);
  for (const [name, text] of Object.entries(files)) await lake.run([uploadOf(lake.file(name, text))]);

  // Like S3's, this store puts a file at the spare path. A download ends at 32 rows, which is two of the three files.
  const held = [];
  const wrap = (ports) => {
    const localPath = ports.store.localPath.bind(ports.store);
    ports.store.localPath = async (key, spare) => {
      const path = await localPath(key, spare);
      if (!key.startsWith('bronze/')) return path;
      linkSync(path, `${spare}.bronze`);
      const engine = dirname(dirname(spare));
      const sessions = readdirSync(engine).filter((name) => name.startsWith('session-'));
      held.push(
        sessions.flatMap((name) => readdirSync(join(engine, name))).filter((name) => /bronze/.test(name)).length,
      );
      return `${spare}.bronze`;
    };
    return ports;
  };
  await lake.run([], { silverBatchRows: 4 }, { rebuild: true, wrap });

  // The plan comes first, and indexes all three files.
  expect(Math.max(...held.slice(3))).toBe(2);
  expect(await lake.values('SELECT count(*), sum(quantity)::INT FROM silver_sales')).toEqual([[9, 33]]);
  expect(await lake.contents()).toEqual(await (await silverLakeOf(files, config)).contents());
});
