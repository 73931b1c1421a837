import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { landEvent } from '../../../lib/aws/kafka.js';
import { landRecords } from '../../../lib/stages/bronze/land-records.js';
import { SilverLake, uploadOf } from '../../support/lake.js';
import { memoryStore } from '../../support/memory-store.js';

const recordsOf = (values, first = 0) =>
  values.map((value, index) => ({
    offset: BigInt(first + index),
    timestamp: first + index,
    value: value && Buffer.from(value),
  }));

const batchOf = (records) => ({ stream: 'orders', partition: 0, records });

async function landedLines(store) {
  const keys = await store.list('landing/');
  return keys.flatMap((key) => store.objects.get(key).body.toString().trimEnd().split('\n'));
}

const sale = '{"order_id":"A1","sku":"MUG","quantity":2,"unit_price":"7.50","ordered_at":"2026-03-14T10:00:00"}';

/** `load` lands each list of values as a batch, loads the batches in one run, and returns their statuses. */
function streamedLake() {
  const store = memoryStore();
  const lake = new SilverLake();
  const load = async (batches, first, stream = 'orders') => {
    const known = await store.list('landing/');
    for (const values of batches) {
      await landRecords(store, { ...batchOf(recordsOf(values, first)), stream });
      first += values.length;
    }
    const keys = (await store.list('landing/')).filter((key) => !known.includes(key));
    const uploads = keys.map((key) => ({
      ...uploadOf(lake.file('batch', store.objects.get(key).body)),
      name: key.slice('landing/'.length),
    }));
    return (await lake.run(uploads)).admissions.map(({ status }) => status);
  };
  return { lake, load };
}

describe('landing records', () => {
  it('lands each once, whichever writers deliver them, in whatever batches, and wherever they crash', async () => {
    const [order, tombstone] = ['{"n":1}', null];
    const values = [
      tombstone,
      order,
      order,
      'junk',
      tombstone,
      tombstone,
      order,
      tombstone,
      order,
      'junk',
      order,
      order,
    ];
    const records = recordsOf(values);
    const delivery = fc.record({ size: fc.integer({ min: 1, max: 5 }), crashAt: fc.nat(4) });
    const writers = fc.array(fc.array(delivery, { maxLength: 6 }), { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(writers, async (plans) => {
        const store = memoryStore();
        const write = async (deliveries) => {
          let committed = 0;
          for (const { size, crashAt } of deliveries) {
            let swaps = 0;
            const swap = (...args) => (swaps++ === crashAt ? Promise.reject(new Error('crash')) : store.swap(...args));
            await landRecords({ ...store, swap }, batchOf(records.slice(committed, committed + size))).then(
              () => (committed += size),
              (error) => expect(error.message).toBe('crash'),
            );
          }
          await landRecords(store, batchOf(records.slice(committed)));
        };
        await Promise.all(plans.map(write));
        const offsets = (await landedLines(store)).map((line) => Number(/orders\/0\/(\d+)/.exec(line)[1]));
        expect(offsets).toEqual([1, 2, 3, 6, 8, 9, 10, 11]);
      }),
      { numRuns: 300 },
    );
  });

  it('refuses a topic whose offsets have started again', async () => {
    const store = memoryStore();
    await landRecords(store, batchOf(recordsOf(['{"n":1}', '{"n":2}'])));
    const again = [{ offset: 0n, timestamp: 99, value: Buffer.from('{"n":3}') }];
    await expect(landRecords(store, batchOf(again))).rejects.toMatchObject({ code: 'topic_recreated' });
  });

  it('refuses a topic with another id, though it has already grown past the watermark', async () => {
    const store = memoryStore();
    await landRecords(store, { ...batchOf(recordsOf(['{"n":1}'])), topicId: 'first' });
    await landRecords(store, batchOf(recordsOf(['{"n":2}'], 1)));
    const later = { ...batchOf(recordsOf(['{"n":3}'], 2)), topicId: 'second' };
    await expect(landRecords(store, later)).rejects.toMatchObject({ code: 'topic_recreated' });
  });

  it("takes a second delivery after a crash, though the producer's clock is ahead", async () => {
    const store = memoryStore();
    const batch = batchOf([{ offset: 0n, timestamp: Date.now() + 600_000, value: Buffer.from('{"n":1}') }]);
    const swap = (key, ...rest) =>
      key.startsWith('ledger/') ? Promise.reject(new Error('crash')) : store.swap(key, ...rest);
    await expect(landRecords({ ...store, swap }, batch)).rejects.toThrow('crash');
    expect(await landRecords(store, batch)).toBe(0);
  });

  it("reads Lambda's event, and skips a tombstone and a second delivery", async () => {
    const store = memoryStore();
    const record = (partition, offset, text) => ({ partition, offset, timestamp: 1, value: text && btoa(text) });
    const event = {
      records: { 'orders-0': [record(0, 7, '{"n":\n1}'), record(0, 8)], 'orders-1': [record(1, 0, '[1]')] },
    };
    expect([await landEvent(store, 'orders', event), await landEvent(store, 'orders', event)]).toEqual([
      { landed: 2 },
      { landed: 0 },
    ]);
    expect(await landedLines(store)).toEqual(['{"_record":"orders/0/7","n": 1}', 'orders/1/0 [1]']);
  });

  it('loads equal records as sales of their own, and rejects bad ones even where a batch has nothing else', async () => {
    const { lake, load } = streamedLake();
    expect(await load([['oops', sale, sale]], 0)).toEqual(['new']);
    expect(await load([['{"a":'], ['{"hello":1}', '{}', sale], ['{"hello":2}']], 3)).toEqual(['new', 'new', 'new']);
    expect(await lake.values('SELECT count(*), sum(revenue) FROM silver_sales')).toEqual([[3, '45.0000']]);
    expect(await lake.values('SELECT reason, count(*) FROM silver_rejects GROUP BY 1 ORDER BY 1')).toEqual([
      ['malformed_row', 3],
      ['missing_order_id', 2],
    ]);
  });

  it('counts equal refunds of two batches twice, as rows among the sales and as a stream of their own', async () => {
    const { lake, load } = streamedLake();
    const row = sale.replace('"quantity":2', '"quantity":-1').replace('03-14', '03-20');
    const refund =
      '{"order_id":"A2","sku":"MUG","return_quantity":1,"returned_at":"2026-03-20","return_reason":"chipped"}';
    await load([[sale, sale.replace('A1', 'A2')], [row], [row]], 0);
    await load([[refund], [refund]], 0, 'refunds');
    expect(await lake.values('SELECT order_id, sum(amount) FROM silver_returns GROUP BY 1 ORDER BY 1')).toEqual([
      ['A1', '15.0000'],
      ['A2', '15.0000'],
    ]);
  });
});
