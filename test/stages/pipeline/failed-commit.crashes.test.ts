import { beforeAll, describe, expect, it } from 'vitest';
import { csv } from '../../support/exports.js';
import { lakeOf, uploadOf } from '../../support/lake.js';
import { config } from './random-rows.js';

describe('a failed commit', () => {
  const first = csv([{}, { at: 'never' }]);
  const second = csv([{ order: 2, sku: 'B' }, { order: 2 }, { order: 'C1' }, 'short']);
  let base = null;
  let expected = null;

  beforeAll(async () => {
    base = await lakeOf({ 'a.csv': first }, config);
    expected = await (await lakeOf({ 'a.csv': first, 'b.csv': second }, config)).contents();
  });

  it.each(['bronze_sales', 'silver_returns', 'gold_customers', 'gold_rules', 'ops_runs'])(
    'of %s is made up for by the next run',
    async (failing) => {
      const lake = base.copy();
      const wrap = (real) => ({
        ...real,
        catalog: {
          current: (table) => real.catalog.current(table),
          commit: (table, ...rest) =>
            table.name === failing ? Promise.reject(new Error('cut')) : real.catalog.commit(table, ...rest),
        },
      });
      await expect(lake.run([uploadOf(lake.file('b.csv', second))], {}, { wrap })).rejects.toThrow('cut');
      await lake.run([]);
      expect(await lake.contents()).toEqual(expected);
    },
  );
});
