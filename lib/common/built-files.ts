import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UserError } from './errors.js';

/**
 * Looks upwards for package.json, since this module runs from the sources in a clone and from a bundle in the package.
 */
function packageRoot(folder: string = dirname(fileURLToPath(import.meta.url))): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return isRoot ? folder : packageRoot(dirname(folder));
}

/** The path of something that the build leaves in `dist/`. */
export function builtFile(...parts: readonly string[]): string {
  const path = join(packageRoot(), 'dist', ...parts);
  if (!existsSync(path)) throw new UserError('not_built', `${path} is missing. Run "npm run build".`);
  return path;
}
