import { builtFile } from '../common/built-files.js';

/** A folder that holds `index.cjs`. */
export function functionBundle(name: string): string {
  return builtFile('lambdas', name);
}

export function taskBundle(name: string): string {
  return builtFile('tasks', `${name}.cjs`);
}
