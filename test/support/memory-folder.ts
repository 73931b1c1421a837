import { accessSync, constants, readFileSync, statfsSync } from 'node:fs';

const FOLDER = '/dev/shm';
const MIN_FREE_BYTES = 2 * 2 ** 30;

/** A temporary folder in memory, where the machine has one that is large enough and may hold programs. */
export function memoryFolder() {
  try {
    accessSync(FOLDER, constants.W_OK);
    const { bavail, bsize } = statfsSync(FOLDER);
    const mount = readFileSync('/proc/mounts', 'utf8')
      .split('\n')
      .findLast((line) => line.includes(` ${FOLDER} `));
    return bavail * bsize >= MIN_FREE_BYTES && !mount.includes('noexec') ? FOLDER : undefined;
  } catch {
    return undefined;
  }
}
