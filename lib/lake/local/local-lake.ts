import { mkdir, readdir, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { errorCode, UserError } from '../../common/errors.js';
import { SCRATCH } from '../documents.js';
import { DuckDbEngine } from '../duckdb/engine.js';
import type { Lake, Warehouse } from '../ports.js';
import { disk } from './disk.js';
import { FolderCatalog } from './folder-catalog.js';
import { FolderStore } from './folder-store.js';
import { LOCK_FILE, lockFolder } from './lock.js';

export interface LocalLakeOptions {
  readonly memoryMiB?: number | undefined;
  /** Called once if another run holds the lake. */
  readonly onWait?: (() => void) | undefined;
}

/** For readers, who need no lock. */
export function localWarehouse(folder: string): Warehouse {
  const store = new FolderStore(folder);
  return { store, catalog: new FolderCatalog(store) };
}

/** Runs `work` as the only writer of the lake in a folder, which is made if need be. */
export async function withLocalLake<Result>(
  folder: string,
  options: LocalLakeOptions,
  work: (lake: Lake) => Promise<Result>,
): Promise<Result> {
  await claim(folder);
  const release = await lockFolder(folder, () => options.onWait?.());
  // Inside the lake, so that a finished file is renamed into place and never copied.
  const scratch = resolve(folder, SCRATCH);
  const clearScratch = (): Promise<void> => rm(scratch, { recursive: true, force: true });
  let engine: DuckDbEngine | undefined;
  try {
    await clearScratch();
    engine = await DuckDbEngine.open(resolve(scratch, 'engine'), options.memoryMiB);
    return await work({ ...localWarehouse(folder), engine, landing: disk, customerKey });
  } finally {
    engine?.close();
    await clearScratch().finally(release);
  }
}

/** A run empties the lake's `scratch/`, so it must never adopt a folder in which that name is somebody else's. */
async function claim(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
  } catch (error) {
    throw new UserError(
      'cannot_write',
      `Cannot make the lake's folder ${folder} (${errorCode(error)}). Choose another with --lake.`,
    );
  }
  const names = await readdir(folder);
  const isLake = names.includes(LOCK_FILE) || names.includes('ledger');
  if (!isLake && names.some((name) => `${name.toLowerCase()}/` === SCRATCH)) {
    throw new UserError(
      'not_a_lake',
      `${folder} is not a lake, and has a ${SCRATCH} folder that a run would empty. Choose another with --lake.`,
    );
  }
}

async function customerKey(): Promise<Buffer | undefined> {
  const key = process.env.BASKETLAKE_CUSTOMER_KEY;
  return key === undefined ? undefined : Buffer.from(key);
}
