import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { TestLake, uploadOf } from '../support/lake.js';
import { differences, figuresIn } from './books.js';
import { Dice } from './dice.js';
import { simulateShop } from './shop.js';

/** Most of a run's cost does not depend on its rows, so several shops share a lake, each with stores of its own. */
const SHOPS_PER_LAKE = 8;

/** BASKETLAKE_SHOP_SEEDS is one seed, or a range such as 1-50. */
function seedsByLake(): number[][] {
  const [first, last = first] = (process.env.BASKETLAKE_SHOP_SEEDS ?? '1-3').split('-').map(Number);
  const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return seeds.flatMap((_, index) => (index % SHOPS_PER_LAKE === 0 ? [seeds.slice(index, index + SHOPS_PER_LAKE)] : []));
}

/** Three runs in any order, of which one takes a few files in tiny chunks and batches. */
function planRuns<Upload>(dice: Dice, uploads: readonly Upload[], shops: number) {
  const [first, second, ...others] = dice.shuffled(uploads);
  const cut = dice.between(1, others.length - 1);
  return dice.shuffled([
    { uploads: [first, second], config: { chunkMiB: 0.002, silverBatchRows: 300 * shops } },
    { uploads: others.slice(0, cut), config: {} },
    { uploads: others.slice(cut), config: {} },
  ]);
}

/** Saves what is needed to look into a failure, in the folder that BASKETLAKE_SHOP_KEEP names. */
function keep(uploads, loading): void {
  const folder = process.env.BASKETLAKE_SHOP_KEEP;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  for (const { key, name } of uploads) cpSync(key, join(folder, name));
  writeFileSync(join(folder, `loading-${loading.seeds[0]}.json`), JSON.stringify(loading, null, 2));
}

describe('simulated shops', () => {
  it.for(seedsByLake().map((seeds) => ({ seeds })))(
    'have the figures of their own books, in any order of loading: seeds $seeds',
    { timeout: 900_000 },
    async ({ seeds }) => {
      const shops = seeds.map((seed) => simulateShop(seed, { tag: `s${seed}-` }));
      const sources = shops.flatMap((shop) => shop.sources);
      const books = Object.assign({}, ...shops.map((shop) => shop.books));
      const lake = new TestLake({ sources });
      // Upload times follow the order of the downloads, whatever the order in which the files are then loaded.
      const files = shops.flatMap(({ downloads }) => downloads.flatMap(Object.entries));
      const uploads = files.map(([name, text]) => uploadOf(lake.file(name, text)));
      const runs = planRuns(new Dice(seeds[0], 100), uploads, shops.length);
      keep(uploads, { seeds, sources, runs, books });

      for (const run of runs) await lake.run(run.uploads, run.config);
      expect(await lake.query("SELECT source_file, message FROM ops_files WHERE status <> 'loaded'")).toEqual([]);
      expect(Object.keys(books).length).toBeGreaterThan(200 * shops.length);
      expect(differences(await figuresIn(lake), books)).toEqual([]);
    },
  );
});
