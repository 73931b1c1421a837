import fc from 'fast-check';
import { afterAll, vi } from 'vitest';
import { removeTempFolders } from './folders.js';
import { closeSharedReader } from './shared-reader.js';

fc.configureGlobal({ seed: Number(process.env.BASKETLAKE_TEST_SEED ?? 20111209) });

// Test files share a process and its loaded modules. This file runs again for each of them, and undoes what it leaves.
afterAll(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  await closeSharedReader();
  removeTempFolders();
});
