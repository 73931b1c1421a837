import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';

/** A working folder with files in it, and the command line run there. `from` is another shell to start as a copy of. */
export function shell(files = {}, from = undefined) {
  const cwd = tempFolder();
  if (from) cpSync(from.cwd, cwd, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(cwd, name, '..'), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const run = (...args) => cli(args, { cwd });
  const json = async (sql, ...args) => JSON.parse((await run('query', sql, '--format', 'json', ...args)).stdout);
  return { cwd, run, json };
}
