import { describe, expect, it } from 'vitest';
import { disturb } from '../support/controls.js';
import { expectSameAsLaptop } from '../support/laptop.js';
import { noEmulator, TestStack } from '../support/stack.js';

describe.skipIf(noEmulator)('the check of a deployment', () => {
  async function check(stack) {
    let result = null;
    await stack.watch(async () => {
      result = await stack.cli(['check']);
    });
    return result;
  }

  it("passes on a sound stack, and leaves the user's tables as they were", async () => {
    const stack = await TestStack.open();
    await stack.loadUnlessLoaded();
    const result = await check(stack);
    expect(result, result.stderr).toMatchObject({ code: 0, stdout: expect.stringMatching(/^(ok .*\n){4}$/) });
    await expectSameAsLaptop(stack, {
      names: ['silver_sales', 'gold_dim_date', 'gold_dim_customer', 'gold_top_products', 'gold_rules'],
    });
  });

  it('fails with the cause where a stage does, and still takes the sample out', async () => {
    const stack = await TestStack.open();
    await disturb(stack.refresh, 'gold', { action: 'fail', times: 1, error: 'UserError', cause: 'no rights' });
    expect(await check(stack)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^FAILED +an upload.*\nok +the sample is out/),
      stderr: expect.stringContaining('no rights'),
    });
    await expectSameAsLaptop(stack, { names: ['silver_sales'] });
  });
});
