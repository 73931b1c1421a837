import { describe, expect, it } from 'vitest';
import { deploy } from '../support/deploy.js';
import { expectSameAsLaptop } from '../support/laptop.js';
import { freshTag, newOrders } from '../support/orders.js';
import { emulator, noEmulator, TestStack } from '../support/stack.js';

describe.skipIf(noEmulator)('a second cdk deploy', () => {
  it('keeps the data, and the next upload adds to it under the new settings', async () => {
    const before = await TestStack.open();
    await before.loadUnlessLoaded();

    // A setting that changes no table, since other suites share the stack.
    const silverBatchRows = before.config.silverBatchRows + 1;
    await deploy(emulator.url, before.name, { ...before.config, silverBatchRows });
    const stack = await TestStack.open();
    expect(stack.bucket).toBe(before.bucket);
    await expectSameAsLaptop(stack);

    expect(await stack.load({ [`${freshTag()}.csv`]: newOrders() })).toMatchObject({ failures: [], alerts: [] });
    const [[settings]] = await stack.values('SELECT settings FROM ops_runs ORDER BY finished_at DESC LIMIT 1');
    expect(JSON.parse(settings)).toMatchObject({ silverBatchRows });
    await expectSameAsLaptop(stack, { names: ['silver_sales', 'gold_rules'] });
  });
});
