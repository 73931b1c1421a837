import { setTimeout as sleep } from 'node:timers/promises';
import pMap from 'p-map';
import type { ObjectStore } from './ports.js';

/** Stages pass small JSON documents to each other in this folder. Nothing in it outlives a run. */
export const SCRATCH = 'scratch/';

/** How many requests a stage has open to the store at once. */
export const STORE_CONCURRENCY = 16;

export async function getBytes(store: ObjectStore, key: string): Promise<Buffer> {
  const object = await store.get(key);
  if (!object) throw new Error(`${store.location(key)} is missing. Restore it from a backup or an earlier version.`);
  return object.body;
}

export async function getDocument<Document>(store: ObjectStore, key: string): Promise<Document> {
  return JSON.parse((await getBytes(store, key)).toString());
}

/** Reads the documents `0.json`, `1.json` and so on that the branches of a parallel stage left in a folder. */
export function getNumbered<Document>(store: ObjectStore, folder: string, count: number): Promise<Document[]> {
  return pMap(range(count), (index) => getDocument<Document>(store, `${folder}${index}.json`), {
    concurrency: STORE_CONCURRENCY,
  });
}

export function putDocument(store: ObjectStore, key: string, document: unknown): Promise<void> {
  return store.put(key, Buffer.from(JSON.stringify(document)));
}

export async function deleteFolder(store: ObjectStore, folder: string): Promise<void> {
  await store.delete(await store.list(folder));
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

const MAX_ATTEMPTS = 30;

/**
 * Retries an optimistic write, with jittered backoff, until no other writer comes between its read and its swap.
 *
 * @param attempt Returns false if another writer came first.
 */
export async function untilCommitted(what: string, attempt: () => Promise<boolean>): Promise<void> {
  for (let tries = 0; tries < MAX_ATTEMPTS; tries++) {
    if (await attempt()) return;
    await sleep(Math.random() * Math.min(20 * 2 ** tries, 2000));
  }
  throw new Error(`Other writers changed ${what} ${MAX_ATTEMPTS} times in a row. Nothing was lost: run again.`);
}
