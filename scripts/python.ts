import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Tools that the tests and benchmarks install are kept outside the checkout, so that every clone shares them. */
const CACHE: string = process.env.BASKETLAKE_CACHE ?? join(homedir(), '.cache', 'basketlake');

/** The paths of a folder's entries; none where there is no such folder. */
export const entriesOf = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];

/** A Python with `venv` whose version is from 3.`least` to 3.`most`: on the PATH, or else among pyenv's. */
export function findPython(least: number, most = 99): string | undefined {
  const check = `import sys, venv, ensurepip; sys.exit(not (3, ${least}) <= sys.version_info[:2] <= (3, ${most}))`;
  const pyenv = entriesOf(join(process.env.PYENV_ROOT ?? join(homedir(), '.pyenv'), 'versions'));
  return ['python3', 'python', `python3.${least}`, ...pyenv.map((home) => join(home, 'bin', 'python'))].find(
    (command) => spawnSync(command, ['-c', check]).status === 0,
  );
}

export const systemPython: string | undefined = findPython(10);

/**
 * A folder in the cache, which `install` fills on first use. The `ready` file is written last, so an interrupted install
 * starts again from nothing.
 */
export function installed(name: string, install: (home: string) => void): string {
  const home = join(CACHE, name);
  if (!existsSync(join(home, 'ready'))) {
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home, { recursive: true });
    install(home);
    writeFileSync(join(home, 'ready'), '');
  }
  return home;
}

/** The interpreter of a virtual environment that holds a requirements file's packages, made on first use. */
export function pythonWith(requirements: string, python: string | undefined = systemPython): string {
  const hash = createHash('sha256').update(readFileSync(requirements)).digest('hex').slice(0, 12);
  const interpreter = (home: string): string =>
    join(home, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  // Most modules of these packages are never imported, so compiling them all would be wasted time.
  const pip = ['-m', 'pip', 'install', '--quiet', '--no-compile', '--disable-pip-version-check', '-r', requirements];
  return interpreter(
    installed(`venv-${hash}`, (home) => {
      if (!python) throw new Error(`${requirements} needs Python 3.10 or later, with venv.`);
      execFileSync(python, ['-m', 'venv', home]);
      execFileSync(interpreter(home), pip);
    }),
  );
}
