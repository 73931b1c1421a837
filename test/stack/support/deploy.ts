import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cdk, PREBUILT_APP } from '../servers/cdk.js';

/** The shared stack's settings. Its chunks and batches are small, so that a small file takes every parallel path. */
export const SHARED_CONFIG = {
  chunkMiB: 0.1,
  silverBatchRows: 1500,
  currency: 'GBP',
  highValue: 100,
  reportingCurrency: 'GBP',
  regions: { IN: { MH: 'West' } },
};

/** The real `cdk deploy` of the app in `bin/`. With `app` empty, it runs the command in `cdk.json`, as a user's does. */
export async function deploy(endpoint, name, config, app = PREBUILT_APP) {
  const folder = mkdtempSync(join(tmpdir(), 'basketlake-deploy-'));
  const file = join(folder, 'config.json');
  writeFileSync(file, JSON.stringify(config));
  const context = ['-c', `stackName=${name}`, '-c', `config=${file}`, '-c', 'streaming=true'];
  try {
    await cdk(endpoint, [
      'deploy',
      ...app,
      ...context,
      '--require-approval',
      'never',
      '--output',
      join(folder, 'cdk.out'),
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
