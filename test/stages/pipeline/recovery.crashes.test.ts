import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { localWarehouse } from '../../../lib/lake/local/local-lake.js';
import { tableFolder } from '../../../lib/lake/table.js';
import { TABLES } from '../../../lib/tables/index.js';
import { cli, cliPath } from '../../support/cli.js';
import { items, returns } from '../../support/feeds.js';
import { lakeOf, uploadOf } from '../../support/lake.js';

const config = { minBaskets: 1 };
const FIRST = {
  'a.csv': items(['1,1,A,1,10.00,2024-01-31,c,GBP', '1,2,B,1,5.00,2024-01-31,c,GBP']),
  'r.csv': returns(['1,2024-01-31,2024-01-31,late']),
};
const SECOND = items(['1,1,A,2,10.00,2024-01-31,c,GBP', '2,1,B,1,5.00,2024-01-31,d,GBP']);

const rowsByState = new Map();

/**
 * Like `lake.contents()`, but a table is read only once for each set of files in its folder. A commit adds files with
 * random names and changes none, so copies of a table that list the same files have the same rows.
 */
async function contentsOf(lake) {
  const contents = {};
  for (const table of TABLES.filter(({ name }) => /^(silver|gold)_/.test(name))) {
    const state = String([table.name, await localWarehouse(lake.folder).store.list(tableFolder(table))]);
    if (!rowsByState.has(state)) rowsByState.set(state, await lake.query(`FROM ${table.name} ORDER BY ALL`));
    contents[table.name] = rowsByState.get(state);
  }
  return contents;
}

describe('a run that dies', () => {
  let base = null;
  let before = null;
  let after = null;

  /** Each table has either its old rows or its new ones, and the next run ends where an undisturbed one does. */
  async function expectRecovery(lake, upload, label) {
    for (const [name, rows] of Object.entries(await contentsOf(lake))) {
      expect(
        [before[name], after[name]].some((whole) => isDeepStrictEqual(whole, rows)),
        `${name} ${label}`,
      ).toBe(true);
    }
    await lake.run([upload]);
    expect(await contentsOf(lake), label).toEqual(after);
    expect(await lake.values('SELECT count(*) FROM bronze_sales'), label).toEqual([[4]]);
  }

  beforeAll(async () => {
    base = await lakeOf(FIRST, config);
    before = await base.contents();
    const undisturbed = base.copy();
    await undisturbed.load({ 'b.csv': SECOND });
    after = await undisturbed.contents();
  });

  it('loses nothing before or after any write to the store or the catalog', { timeout: 1_500_000 }, async () => {
    const lake = base.copy();
    const upload = uploadOf(lake.file('b.csv', SECOND));
    // Writes happen one at a time, and the lake is copied after each. Each copy is what a crash at that point would leave.
    const states = [];
    let turn = Promise.resolve();
    const copying = (target, methods) =>
      Object.assign(
        Object.create(target),
        ...methods.map((method) => ({
          [method]: (...args) => {
            if (String(args[0]).startsWith('scratch/')) return target[method](...args);
            const done = turn.then(async () => {
              const result = await target[method](...args);
              states.push([lake.copy(), `after ${method} of ${args[0].name ?? args[0]}`]);
              return result;
            });
            turn = done;
            return done;
          },
        })),
      );
    const wrap = (real) => ({
      ...real,
      store: copying(real.store, ['put', 'putFile', 'swap']),
      catalog: copying(real.catalog, ['commit']),
    });
    await lake.run([upload], {}, { wrap });

    expect(states.length).toBeGreaterThan(40);
    for (const [state, label] of states) await expectRecovery(state, upload, label);
  });

  it.each(['bronze/bronze_sales/data', 'silver/silver_sales/metadata', 'gold/gold_customers/metadata'])(
    'leaves no lock and loses nothing when it is killed as it writes to %s',
    async (folder) => {
      const lake = base.copy();
      const path = lake.file('b.csv', SECOND);
      const watcher = watch(join(lake.folder, folder));
      const child = spawn(process.execPath, [cliPath, 'run', path, '--lake', lake.folder], { stdio: 'ignore' });
      const ended = once(child, 'exit');
      await once(watcher, 'change');
      child.kill('SIGKILL');
      watcher.close();
      expect(await ended).toEqual([null, 'SIGKILL']);
      expect(await cli(['run', path, '--lake', lake.folder])).toMatchObject({ code: 0 });
      expect(await lake.contents()).toEqual(after);
    },
  );
});
