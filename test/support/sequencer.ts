import { BaseSequencer } from 'vitest/node';

/**
 * The emulator's tests share a lake, and each month or file in it makes every later refresh and query slower.
 * The files that add the most therefore run last, in this order. No test depends on the order.
 */
const LAST = ['feeds', 'cli', 'shop', 'uploads', 'payloads', 'models'];

const rankOf = ({ moduleId }) => LAST.findIndex((name) => moduleId.endsWith(`/stack/emulator/${name}.test.ts`));

export class Sequencer extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}
