import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csv } from '../../support/exports.js';
import { categories, items, products, returns } from '../../support/feeds.js';
import { TestLake, uploadOf } from '../../support/lake.js';

const oneOf = (...values) => fc.constantFrom(...values);
const rowsOf = (...cells) =>
  fc.array(
    fc.tuple(...cells).map((row) => row.join(',')),
    { minLength: 1, maxLength: 4 },
  );
const order = oneOf(1, 2, 3);
const day = oneOf('2024-01-31', '2024-02-01', '2024-03-05');

const salesOf = (number) =>
  fc.array(fc.record({ order: number, at: day }), { minLength: 1, maxLength: 3 }).map((rows) => csv(rows));

const content = fc.oneof(
  {
    weight: 3,
    arbitrary: rowsOf(
      order,
      oneOf(1, 2),
      oneOf('A', 'B'),
      oneOf(1, 2, 0, 'x'),
      oneOf('2.50'),
      fc.oneof(day, day, oneOf('never')),
      oneOf('c'),
      oneOf('GBP'),
    ).map(items),
  },
  {
    weight: 2,
    arbitrary: salesOf(order),
  },
  // These numbers are seldom in another file, so their rows are appended to their months.
  { weight: 3, arbitrary: salesOf(fc.integer({ min: 100, max: 999 })) },
  { weight: 2, arbitrary: rowsOf(order, day, oneOf('2024-04-01', '2024-04-02'), oneOf('late', 'torn')).map(returns) },
  { weight: 1, arbitrary: rowsOf(oneOf('A', 'B', ''), oneOf('t', 'g'), oneOf('v,,,,')).map(products) },
  { weight: 1, arbitrary: rowsOf(oneOf('t', 'g'), oneOf('Toys', 'Games')).map(categories) },
);

const step = fc.oneof(
  { weight: 5, arbitrary: fc.record({ upload: content }) },
  { weight: 2, arbitrary: fc.record({ repeat: fc.nat() }) },
  { weight: 2, arbitrary: fc.record({ retract: fc.nat() }) },
  { weight: 1, arbitrary: fc.constant({ maintain: true }) },
);

const config = { maxUnreadable: 1, minBaskets: 1, retentionDays: 0, silverBatchRows: 4 };

it('any mix of uploads, repeats, corrections, retractions and maintenance equals a new lake of the files that remain', () =>
  fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 10 }), async (steps) => {
      const lake = new TestLake(config);
      const seen = [];
      // The files that should be in the lake: for each content, the first upload that had it.
      const present = new Map();
      for (const [index, { upload, repeat, retract, maintain }] of steps.entries()) {
        const text = upload ?? seen[repeat % seen.length];
        const victim = [...present][retract % present.size];
        if (text) {
          const file = uploadOf(lake.file(`${index}.csv`, text));
          const [{ id }] = (await lake.run([file])).admissions;
          if (!present.has(text)) present.set(text, { file, id });
          seen.push(text);
        } else {
          await lake.run([], {}, { maintain, retract: victim && [victim[1].id] });
          present.delete(victim?.[0]);
        }
        if (index % 5 !== 4) continue;
        // The new lake is built in one step, and keeps no partial aggregates.
        const fresh = new TestLake({ ...config, silverBatchRows: undefined });
        await fresh.run([...present.values()].map(({ file }) => file));
        const bronze =
          'SELECT _file_id, _line FROM bronze_sales UNION ALL SELECT _file_id, _line FROM bronze_returns ORDER BY ALL';
        expect([await lake.contents(), await lake.values(bronze)]).toEqual([
          await fresh.contents(),
          await fresh.values(bronze),
        ]);
      }
    }),
    { numRuns: 4, endOnFailure: true },
  ));
