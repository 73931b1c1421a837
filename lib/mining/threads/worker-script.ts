import { fileURLToPath } from 'node:url';

const here = JSON.stringify(fileURLToPath(import.meta.url));

/**
 * The script that a worker evaluates. This version loads the TypeScript sources. The build replaces it with the bundled
 * code of `worker.ts`, so that a bundle needs no second file.
 */
export const WORKER_SCRIPT = `require('node:module').createRequire(${here})('tsx/cjs/api').require('./worker.ts', ${here});`;
