import { fileURLToPath } from 'node:url';

/** A script for a worker to evaluate, which loads a TypeScript file of this folder. Tests and benchmarks run the sources. */
export function scriptFromSource(file: string): string {
  const here = JSON.stringify(fileURLToPath(import.meta.url));
  return `require('node:module').createRequire(${here})('tsx/cjs/api').require(${JSON.stringify(file)}, ${here});`;
}
