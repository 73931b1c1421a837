import { UserError } from '../common/errors.js';
import { type Config, parseSettings } from '../config/schema.js';
import { loadFiles } from '../local/calls.js';
import { findFiles } from '../local/find-files.js';
import type { Summary } from '../query/summary.js';

export interface RunOptions {
  /** The lake's folder, which is created if it does not exist. @default './lake' */
  readonly lake?: string;
  /** @default the settings of the lake's last run, or for a new lake every setting's default */
  readonly config?: Config;
}

/**
 * Loads order exports into a lake on this machine, and brings its tables and rules up to date. A file that is refused,
 * or has to wait, does not throw: `files` and `messages` in the result report it.
 *
 * @param paths Files, or folders of them.
 */
export async function run(
  paths: string | readonly string[],
  { lake = './lake', config }: RunOptions = {},
): Promise<Summary> {
  const call = { folder: lake, config: config && parseSettings(config), overrides: {} };
  const found = await findFiles([paths].flat(), lake);
  if (found.files.length === 0) {
    throw new UserError(
      'no_files',
      found.faults.map(({ name, reason }) => `${name}: ${reason}`).join('\n') || 'Give at least one file or folder.',
    );
  }
  return loadFiles(call, found);
}
