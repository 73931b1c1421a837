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

/** Opens a lake for reading, which needs no lock. */
export function localWarehouse(folder: string): Warehouse {
  const store = new FolderStore(folder);
  return { store, catalog: new FolderCatalog(store) };
}

/** Runs `work` as the only writer of the lake in a folder. It creates the folder if necessary. */
export async function withLocalLake<Result>(
  folder: string,
  options: LocalLakeOptions,
  work: (lake: Lake) => Promise<Result>,
): Promise<Result> {
  await prepareFolder(folder);
  const release = await lockFolder(folder, () => options.onWait?.());
  // The engine's files are kept inside the lake, so that a finished file can be renamed into place without a copy.
  const scratch = resolve(folder, SCRATCH);
  const clearScratch = (): Promise<void> => rm(scratch, { recursive: true, force: true });
  let engine: DuckDbEngine | undefined;
  try {
    await clearScratch();
    engine = await DuckDbEngine.open(resolve(scratch, 'engine'), options.memoryMiB);
    return await work({ ...localWarehouse(folder), engine, landing: disk, customerKey: readPseudonymKey });
  } finally {
    engine?.close();
    await clearScratch().finally(release);
  }
}

/** Creates the lake's folder. A run empties `scratch/`, so this refuses a folder that has one and is not a lake. */
async function prepareFolder(folder: string): Promise<void> {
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

async function readPseudonymKey(): Promise<Buffer | undefined> {
  const key = process.env.BASKETLAKE_CUSTOMER_KEY;
  return key === undefined ? undefined : Buffer.from(key);
}
