import { FirehoseClient, PutRecordBatchCommand } from '@aws-sdk/client-firehose';
import { beforeAll, describe, expect, it } from 'vitest';
import { items, returns } from '../../support/feeds.js';
import { COMPARED, expectSameAsLaptop } from '../support/laptop.js';
import { freshTag } from '../support/orders.js';
import { noEmulator, TestStack } from '../support/stack.js';

describe.skipIf(noEmulator)('a stack that runs for years', () => {
  let stack = null;
  beforeAll(async () => {
    stack = await TestStack.open();
  });

  it("updates Athena's answers with a day's file, a month's returns, a Firehose batch and a retraction", async () => {
    const tag = freshTag();
    const net = async () =>
      (await stack.values(`SELECT revenue, net_revenue FROM gold_customers WHERE customer_id = '${tag}'`))[0];
    await stack.load({ [`${tag}/day.csv`]: items([`${tag},1,A,2,10.00,2024-05-31,${tag},GBP`]) });
    expect(await net()).toEqual(['20.0000', '20.0000']);
    await stack.load({ [`${tag}/returns.csv`]: returns([`${tag},2024-05-31,2024-06-02,Damaged`]) });
    expect(await net()).toEqual(['20.0000', '0.0000']);

    const line = {
      order_id: `${tag}-2`,
      sku: 'A',
      quantity: 3,
      unit_price: 1.5,
      ordered_at: '2024-06-03T10:00:00Z',
      customer_id: tag,
    };
    const batch = new PutRecordBatchCommand({
      DeliveryStreamName: stack.output('StreamName'),
      Records: [{ Data: Buffer.from(JSON.stringify(line)) }],
    });
    expect(await stack.watch(() => new FirehoseClient().send(batch), 1)).toMatchObject({ failures: [], alerts: [] });
    expect(await net()).toEqual(['24.5000', '4.5000']);

    const wrong = `${tag}/wrong.csv`;
    await stack.load({ [wrong]: items([`${tag},1,A,9,10.00,2024-07-01,${tag},GBP`]) });
    // The return is of the whole order, so it follows the corrected line and takes back all 90.00.
    expect(await net()).toEqual(['94.5000', '4.5000']);
    expect(await stack.cli(['retract', wrong])).toMatchObject({ code: 0 });
    expect(await net()).toEqual(['24.5000', '4.5000']);

    expect(await stack.cli(['maintain'])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/Maintenance: [1-9]\d* small files joined/),
    });
    await expectSameAsLaptop(stack, { names: COMPARED });
  });
});
