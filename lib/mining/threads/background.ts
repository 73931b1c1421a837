import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Discovery, type DiscoveryOptions, discoverRules } from '../discover.js';
import type { OrderBaskets } from '../types.js';
import { DISCOVERY_SCRIPT } from './discovery-script.js';

/** Fewer items are mined in about the time that a thread takes to start. */
const MIN_ITEMS = 200_000;

/** Like `discoverRules`, on a thread of its own, so that the caller's event loop goes on with other work. */
export async function discoverInBackground(
  baskets: OrderBaskets,
  options: DiscoveryOptions,
  minItems: number = MIN_ITEMS,
): Promise<Discovery> {
  if (baskets.items.length < minItems) return discoverRules(baskets, options);
  const worker = new Worker(DISCOVERY_SCRIPT, { eval: true, execArgv: [], workerData: { baskets, options } });
  try {
    const [found] = await once(worker, 'message');
    return found;
  } finally {
    await worker.terminate();
  }
}
