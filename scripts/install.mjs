// Installs the locked dependencies unless they are already there.
// It is plain JavaScript, because it runs before tsx is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @type {(lock: string) => Record<string, { version?: string, optional?: boolean, inBundle?: boolean }>} */
const packagesOf = (lock) => (existsSync(lock) ? JSON.parse(readFileSync(lock, 'utf8')).packages : {});

const installed = packagesOf('node_modules/.package-lock.json');
const isCurrent = Object.entries(packagesOf('package-lock.json')).every(
  ([path, { version, optional, inBundle }]) =>
    path === '' || optional || inBundle || installed[path]?.version === version,
);

if (!isCurrent) {
  console.error('Installing dependencies...');
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Run this script through npm: npm run setup');
  const { status } = spawnSync(process.execPath, [npm, 'ci', '--include=dev', '--loglevel=error'], {
    stdio: ['ignore', 2, 2],
  });
  process.exit(status ?? 1);
}
