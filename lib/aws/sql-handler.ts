import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDbEngine } from '../lake/duckdb/engine.js';
import type { Lake } from '../lake/ports.js';
import type { AwsStorage } from './environment.js';
import { type Handler, stageHandler } from './handler.js';

/** DuckDB's share of the memory. The rest is for Node, the chunk that is being read, and the miner's arrays. */
export const DUCKDB_SHARE = 0.55;

/** A handler for a stage that runs DuckDB. A warm Lambda keeps its disk, so each call cleans up after itself. */
export function sqlStageHandler<Event extends object>(
  stage: string,
  work: (lake: Lake & AwsStorage, event: Event) => Promise<unknown>,
): Handler<Event> {
  return stageHandler<Event>(stage, async (storage, event) => {
    const memoryMiB = Number(process.env.BASKETLAKE_MEMORY_MIB ?? process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE);
    const folder = await emptyWorkFolder();
    const engine = await DuckDbEngine.open(folder, Math.floor(memoryMiB * DUCKDB_SHARE) || undefined);
    try {
      return await work({ ...storage, engine }, event);
    } finally {
      engine.close();
      await rm(folder, { recursive: true, force: true });
    }
  });
}

/**
 * A call that runs out of time or memory cannot clean up, and Lambda hands the same disk to the next call. On Lambda no
 * other process uses the disk, so each call empties one fixed folder. Anywhere else, each call gets a new folder.
 */
async function emptyWorkFolder(): Promise<string> {
  if (process.env.LAMBDA_TASK_ROOT !== '/var/task') return mkdtemp(join(tmpdir(), 'basketlake-'));
  const folder = join(tmpdir(), 'basketlake');
  await rm(folder, { recursive: true, force: true });
  return folder;
}
