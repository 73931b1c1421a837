import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { parseSettings } from '../../../lib/config/schema.js';
import { PARTIALS_FOLDER } from '../../../lib/stages/partials/folder.js';
import { ingest, refreshSilver } from '../../../lib/stages/pipeline.js';
import { RunTracker } from '../../../lib/stages/run-tracker.js';
import { csv } from '../../support/exports.js';
import { lakeOf, uploadOf } from '../../support/lake.js';

const CONFIG = { silverBatchRows: 2, costRatio: 0.6, minBaskets: 1 };

const sale = (order, month, quantity, sku = 'A') => ({ order, sku, quantity, at: `2024-0${month}-15 10:00:00` });

/** Order 2 has a product in each of two months. */
const FIRST = { 'first.csv': csv([sale(1, 1, 1), sale(2, 1, 2), sale(2, 2, 4, 'B'), sale(3, 3, 8)]) };
const SECOND = { 'second.csv': csv([sale(4, 3, 1)]) };

const keptMonths = (lake) =>
  readdirSync(join(lake.folder, PARTIALS_FOLDER, 'order_sums'))
    .map((name) => name.slice(0, 7))
    .sort();

const deletePartials = (lake) => rmSync(join(lake.folder, PARTIALS_FOLDER), { recursive: true });

/** Loads some files, and returns the months of silver_sales that the run has read. */
async function monthsReadBy(lake, files) {
  let read;
  const wrap = (ports) => {
    read = vi.spyOn(ports.store, 'localPath');
    return ports;
  };
  const uploads = Object.entries(files).map(([name, text]) => uploadOf(lake.file(name, text)));
  await lake.run(uploads, {}, { wrap });
  const months = read.mock.calls.flatMap(([key]) => /^silver\/silver_sales\/data\/([^/]+)\//.exec(key)?.[1] ?? []);
  return [...new Set(months)].sort();
}

const TOTALS = `
  SELECT revenue::DOUBLE, orders, (SELECT sum(profit)::DOUBLE FROM gold_product_performance) FROM gold_country_sales`;
const ITEMSETS = 'SELECT items, baskets FROM gold_itemsets ORDER BY items';

let large;
beforeAll(async () => {
  large = await lakeOf(FIRST, CONFIG);
});

describe('the partial aggregates', () => {
  it('spare gold and the miner the months that have not changed, and count an order of two months once', async () => {
    const lake = large.copy();
    expect(await lake.values(TOTALS)).toEqual([[37.5, 3, 15]]);
    expect(await monthsReadBy(lake, SECOND)).toEqual(['2024-03']);
    expect(await lake.values(TOTALS)).toEqual([[40, 4, 16]]);
    expect(await lake.values(ITEMSETS)).toEqual([
      [['A'], 4],
      [['A', 'B'], 1],
      [['B'], 1],
    ]);
  });

  it('are made again once they are deleted', async () => {
    const lake = large.copy();
    deletePartials(lake);
    expect(await monthsReadBy(lake, SECOND)).toEqual(['2024-01', '2024-02', '2024-03']);
    expect(await lake.values(TOTALS)).toEqual([[40, 4, 16]]);
  });

  it('follow the settings, and maintenance deletes the outdated ones', async () => {
    const lake = large.copy();
    await lake.load(SECOND);
    const changed = { costRatio: 0.75, nonProductSkus: ['B'] };
    await lake.run([], changed);
    // The profit is now a quarter of A's 30.
    expect(await lake.values(TOTALS)).toEqual([[40, 4, 7.5]]);
    expect(await lake.values(ITEMSETS)).toEqual([[['A'], 4]]);

    expect(keptMonths(lake)).toEqual(['2024-01', '2024-02', '2024-03', '2024-03']);
    await lake.run([], changed, { maintain: true });
    expect(keptMonths(lake)).toEqual(['2024-01', '2024-02', '2024-03']);
  });

  it('begin with the second load of a small lake, whose earlier months share a file', async () => {
    const lake = await lakeOf(FIRST, { ...CONFIG, silverBatchRows: undefined });
    expect(await monthsReadBy(lake, SECOND)).toEqual(['2024-01', '2024-02', '2024-03']);
    expect(keptMonths(lake)).toEqual(['2024-01', '2024-03']);
    expect(await monthsReadBy(lake, { 'third.csv': csv([sale(5, 3, 2)]) })).toEqual(['2024-03']);
    expect(await lake.values(TOTALS)).toEqual([[45, 5, 18]]);
  });
});

describe('the plan for a lake above athenaAboveRows', () => {
  // Three months of one order with 20 lines. A month's sums are two rows, which count as 8 lines.
  const order = (month) => Array.from({ length: 20 }, (_, line) => sale(month, month, line + 1));
  const config = { silverBatchRows: 25, athenaAboveRows: 50 };

  const planOf = (lake, rows, athenaAboveRows = config.athenaAboveRows) =>
    lake.copy().open(async (ports) => {
      const run = new RunTracker();
      const settings = parseSettings({ ...config, athenaAboveRows });
      await ingest(ports, settings, [uploadOf(lake.file('next.csv', csv(rows)))], run);
      return refreshSilver(ports, settings, run);
    });

  it('takes Athena only where the changed months and the stored sums are too much for a function', async () => {
    const lake = await lakeOf({ 'first.csv': csv([1, 2, 3].flatMap(order)) }, config);
    const next = [sale(4, 3, 1)];
    // That is 1 new line, 20 lines of March, and 8 for each of the other two months.
    expect(await planOf(lake, next, 37)).toMatchObject({ isLarge: true, needsAthena: false });
    expect(await planOf(lake, next, 36)).toMatchObject({ isLarge: true, needsAthena: true });

    // A run in Athena stores no sums, and maintenance makes up for it.
    deletePartials(lake);
    expect(await planOf(lake, next)).toMatchObject({ needsAthena: true });
    await lake.run([], {}, { maintain: true });
    expect(await planOf(lake, next)).toMatchObject({ needsAthena: false });
  });
});
