import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csv } from '../../support/exports.js';
import { lakeOf, TestLake, uploadOf } from '../../support/lake.js';
import { config, policy, rows } from './random-rows.js';

describe('the pipeline', () => {
  it('gives the same tables at any chunk size and batch size', async () => {
    await fc.assert(
      fc.asyncProperty(rows, policy, fc.integer({ min: 50, max: 600 }), async (some, policy, chunkBytes) => {
        const files = { 'a.csv': csv(some) };
        const whole = await lakeOf(files, { ...config, policy });
        const cut = await lakeOf(files, { ...config, policy, chunkMiB: chunkBytes / 2 ** 20, silverBatchRows: 6 });
        const bronze = 'SELECT * EXCLUDE (_ingested_at) FROM bronze_sales ORDER BY _line';
        expect(await cut.query(bronze)).toEqual(await whole.query(bronze));
        expect(await cut.contents()).toEqual(await whole.contents());
      }),
      { numRuns: 6 },
    );
  });

  it('gives the same tables in whatever order and how often the uploads are processed', async () => {
    const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
    await fc.assert(
      fc.asyncProperty(rows, rows, policy, order, async (a, b, policy, order) => {
        const together = new TestLake({ ...config, policy });
        const apart = new TestLake({ ...config, policy });
        const uploads = [a, b, a.slice(5), a].map((some, index) => uploadOf(together.file(`${index}.csv`, csv(some))));
        await together.run(uploads);
        for (const index of order) await apart.run([uploads[index]]);
        expect(await apart.contents()).toEqual(await together.contents());
      }),
      { numRuns: 4 },
    );
  });
});
