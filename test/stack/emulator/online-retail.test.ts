import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { figuresOf } from '../../support/figures.js';
import { expectedFigures, noPublicData, publicFile } from '../../support/public-data.js';
import { deploy } from '../support/deploy.js';
import { freshTag } from '../support/orders.js';
import { emulator, noEmulator, TestStack } from '../support/stack.js';

describe.skipIf(noEmulator || noPublicData)('the public data on a stack (set BASKETLAKE_DATA to run)', () => {
  it('gives every published figure of Online Retail from several chunks, in a second stack of the account', async () => {
    const name = `Retail${freshTag()}`;
    const config = { chunkMiB: 12 };
    await deploy(emulator.url, name, config);
    const stack = await TestStack.open(name, config);

    const run = await stack.load({
      'online-retail.csv.gz': readFileSync(publicFile('online-retail/online-retail.csv.gz')),
    });
    expect(run).toMatchObject({ failures: [], alerts: [] });
    const [[chunks]] = await stack.values('SELECT count(*) FROM "bronze_sales$files"');
    expect(chunks).toBeGreaterThan(2);

    const figures = await figuresOf((sql) => stack.values(sql));
    for (const rule of figures.mining.top_lift) rule.antecedent = rule.antecedent.slice(1, -1).split(', ');
    expect(figures).toEqual(expectedFigures()['online-retail'].standard);
  });
});
