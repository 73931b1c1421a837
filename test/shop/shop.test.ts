import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { TestLake, uploadOf } from '../support/lake.js';
import { differences, figuresIn } from './books.js';
import { Dice } from './dice.js';
import { simulateShop } from './shop.js';

/** BASKETLAKE_SHOP_SEEDS is one seed, or a range such as 1-50. */
function seeds(): number[] {
  const [first, last = first] = (process.env.BASKETLAKE_SHOP_SEEDS ?? '1-3').split('-').map(Number);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Cuts a list into one to three runs. */
function inRuns<T>(dice: Dice, items: readonly T[]): T[][] {
  const cuts = Array.from({ length: dice.between(0, 2) }, () => dice.between(1, items.length - 1));
  const starts = [0, ...new Set(cuts)].sort((a, b) => a - b);
  return starts.map((start, index) => items.slice(start, starts[index + 1]));
}

describe('a simulated shop', () => {
  it.each(seeds())('has the figures of its own books, in any order of loading: seed %i', async (seed) => {
    const { downloads, sources, books } = simulateShop(seed);
    const dice = new Dice(seed, 100);
    const lake = new TestLake({ sources });
    const uploads = downloads.flatMap(Object.entries).map(([name, text]) => uploadOf(lake.file(name, text)));
    const runs = inRuns(dice, dice.shuffled(uploads));
    const steps = runs.map(() => (dice.chance(0.25) ? { silverBatchRows: 300, chunkMiB: 0.005 } : {}));

    const keptIn = process.env.BASKETLAKE_SHOP_KEEP && join(process.env.BASKETLAKE_SHOP_KEEP, String(seed));
    if (keptIn) {
      mkdirSync(keptIn, { recursive: true });
      for (const { key, name } of uploads) cpSync(key, join(keptIn, name));
      const names = runs.map((run) => run.map(({ name }) => name));
      writeFileSync(join(keptIn, 'loading.json'), JSON.stringify({ sources, runs: names, steps, books }, null, 2));
    }

    for (const [index, run] of runs.entries()) await lake.run(run, steps[index]);
    expect(await lake.query("SELECT source_file, message FROM ops_files WHERE status <> 'loaded'")).toEqual([]);
    expect(Object.keys(books).length).toBeGreaterThan(200);
    expect(differences(await figuresIn(lake), books)).toEqual([]);
  });
});
