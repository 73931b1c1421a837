import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { TestLake, uploadOf } from '../support/lake.js';
import { differences, figuresIn } from './books.js';
import { Dice } from './dice.js';
import { simulateShop } from './shop.js';

/** Much of a run's cost does not depend on its rows, so several shops share a lake, each with stores of its own. */
const SHOPS_PER_LAKE = 8;

/** The seeds of a range such as 1-50, or one seed, grouped by the lake that they share. */
export function lakesOf(range: string): { seeds: number[] }[] {
  const [first, last = first] = range.split('-').map(Number);
  const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return Array.from({ length: Math.ceil(seeds.length / SHOPS_PER_LAKE) }, (_, lake) => ({
    seeds: seeds.slice(lake * SHOPS_PER_LAKE, (lake + 1) * SHOPS_PER_LAKE),
  }));
}

/** Two runs of shuffled files. With `tinySteps`, a third run takes two of the files under those settings. */
function planRuns<Upload>(dice: Dice, uploads: readonly Upload[], tinySteps: object | undefined) {
  const others = dice.shuffled(uploads);
  const tinyRuns = tinySteps ? [{ uploads: others.splice(0, 2), config: tinySteps }] : [];
  const cut = dice.between(1, others.length - 1);
  return dice.shuffled([
    ...tinyRuns,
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

/** Loads the exports of some shops into one lake, in a seeded order, and compares the lake with their books. */
export async function expectOwnBooks(seeds: readonly number[], { hasTinySteps }: { hasTinySteps: boolean }) {
  const shops = seeds.map((seed) => simulateShop(seed, { tag: `s${seed}-` }));
  const sources = shops.flatMap((shop) => shop.sources);
  const books = Object.assign({}, ...shops.map((shop) => shop.books));
  const lake = new TestLake({ sources });
  // Upload times follow the order of the downloads, whatever the order in which the files are then loaded.
  const files = shops.flatMap(({ downloads }) => downloads.flatMap(Object.entries));
  const uploads = files.map(([name, text]) => uploadOf(lake.file(name, text)));
  const tinySteps = hasTinySteps ? { chunkMiB: 0.002, silverBatchRows: 300 * shops.length } : undefined;
  const runs = planRuns(new Dice(seeds[0], 100), uploads, tinySteps);
  keep(uploads, { seeds, sources, runs, books });

  for (const run of runs) await lake.run(run.uploads, run.config);
  expect(await lake.query("SELECT source_file, message FROM ops_files WHERE status <> 'loaded'")).toEqual([]);
  expect(Object.keys(books).length).toBeGreaterThan(200 * shops.length);
  expect(differences(await figuresIn(lake), books)).toEqual([]);
}
