import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { FORMAT_VERSION } from '../../../lib/ledger/ledger.js';
import { cli } from '../../support/cli.js';
import { items } from '../../support/feeds.js';
import { TestLake } from '../../support/lake.js';

// Each fixture is the lake of `wholeShop()` as the version that it is named after wrote it: a JSON object of base64
// files by key, compressed. A fixture is never written again.
const fixtures = readdirSync('test/fixtures').filter((name) => name.startsWith('lake-v'));

it('has a fixture of the present format', () => {
  expect(fixtures).toContain(`lake-v${FORMAT_VERSION}.json.br`);
});

describe.each(fixtures)('%s', (fixture) => {
  it('opens whole, takes one more file, and rebuilds to the same', async () => {
    const lake = new TestLake();
    for (const [key, base64] of Object.entries(
      JSON.parse(brotliDecompressSync(readFileSync(join('test/fixtures', fixture)))),
    )) {
      mkdirSync(dirname(join(lake.folder, key)), { recursive: true });
      writeFileSync(join(lake.folder, key), base64, 'base64');
    }
    const totals = (runId) =>
      lake.values("SELECT revenue, net_revenue FROM v_all_time_totals WHERE currency = 'GBP'", runId);
    const [[firstRun]] = await lake.values('SELECT run_id FROM ops_runs');
    expect(await totals()).toEqual([['30.0000', '5.0000']]);

    const more = items(['1,2,B,2,4.00,2024-01-31 10:00:00,c1,GBP', '9,1,A,1,10.00,2024-02-10,c2,GBP']);
    expect(await cli(['run', lake.file('more.csv', more), '--lake', lake.folder])).toMatchObject({ code: 0 });
    expect([await totals(), await totals(firstRun)]).toEqual([[['44.0000', '5.0000']], [['30.0000', '5.0000']]]);
    const loaded = await lake.contents();
    await lake.rebuild();
    expect(await lake.contents()).toEqual(loaded);
  });
});
