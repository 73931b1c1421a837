import { scriptFromSource } from './source-script.js';

/** The build replaces this file with the bundled code of `discovery-worker.ts`. */
export const DISCOVERY_SCRIPT: string = scriptFromSource('./discovery-worker.ts');
