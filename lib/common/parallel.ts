import { availableParallelism } from 'node:os';
import pMap from 'p-map';

/** Node hands native calls to this many threads. */
export const NODE_THREADS = 4;

/** More would only hold memory while they queue. */
const TASKS = Math.min(availableParallelism() + 1, NODE_THREADS);

/**
 * Maps over items, a few at a time. After a failure it starts no more, and waits for those under way before it throws,
 * so that the caller can clean up with nothing still writing.
 */
export async function inParallel<Item, Result>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<Result>,
  concurrency: number = TASKS,
): Promise<Result[]> {
  const errors: unknown[] = [];
  const attempt = async (item: Item): Promise<Result | undefined> => {
    try {
      return errors.length > 0 ? undefined : await work(item);
    } catch (error) {
      errors.push(error);
      return undefined;
    }
  };
  const results = await pMap(items, attempt, { concurrency });
  if (errors.length > 0) throw errors[0];
  return results as Result[];
}

/** Waits for all of them, also after a failure, and then throws the first's. */
export async function allEnded(work: readonly Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(work)) if (result.status === 'rejected') throw result.reason;
}
