import { getDocument } from '../lake/documents.js';
import type { ObjectStore } from '../lake/ports.js';
import type { CaughtError } from './caught.js';

export interface FailureEvent {
  /** The key of the Map's list of branches. */
  readonly items: string;
  readonly error: CaughtError;
}

/**
 * A Distributed Map tells its workflow that a branch failed, and not why. So a failed branch calls this with its error,
 * and then the workflow calls it with the Map's. Both get the first error that was noted.
 */
export async function firstFailure(store: ObjectStore, { items, error }: FailureEvent): Promise<CaughtError> {
  const key = `${items}.failure`;
  const isFirst = await store.swap(key, Buffer.from(JSON.stringify(error)), undefined);
  return isFirst ? error : getDocument(store, key);
}
