import { scriptFromSource } from './source-script.js';

/** The build replaces this file with the bundled code of `worker.ts`. */
export const WORKER_SCRIPT: string = scriptFromSource('./worker.ts');
