import { availableParallelism } from 'node:os';
import pMap from 'p-map';

/** The size of Node's thread pool, which runs native calls such as DuckDB's. */
export const NODE_THREADS = 4;

/** The default concurrency. Any more tasks would only hold memory while they wait for a thread. */
const TASKS = Math.min(availableParallelism() + 1, NODE_THREADS);

/**
 * Maps over items, a few at a time. After a failure it starts no more work, and waits for what is running before it
 * throws. So the caller can clean up while nothing is still writing.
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
