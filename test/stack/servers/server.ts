import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const START_LIMIT_MS = 300_000;
const hasProcessGroups = process.platform !== 'win32';

/** Loopback addresses on which nothing listens. The ports are reserved together, so that no two are the same. */
export async function freeUrls(count) {
  const holders = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(holders.map((holder) => once(holder, 'listening')));
  const urls = holders.map((holder) => `http://127.0.0.1:${holder.address().port}`);
  await Promise.all(holders.map((holder) => once(holder.close(), 'close')));
  return urls;
}

/**
 * Starts a server and waits until `isReady`. `prepare` is given a new folder, which is removed when the server stops,
 * and returns the `command`, `args` and `env` to run there.
 */
export async function startServer(name, prepare, isReady) {
  const folder = mkdtempSync(join(tmpdir(), `basketlake-${name}-`));
  const { command, args, env } = prepare(folder);
  const log = join(folder, 'server.log');
  const output = openSync(log, 'a');
  // In a process group of its own, so that the Lambda workers and tasks that it starts end with it.
  const child = spawn(command, args, {
    cwd: folder,
    env,
    detached: hasProcessGroups,
    stdio: ['ignore', output, output],
  });
  closeSync(output);

  let ending = '';
  child.once('error', (error) => (ending = error.message));
  child.once('exit', (code, signal) => (ending = `it ended with ${code ?? signal}`));

  function stop() {
    process.off('exit', stop);
    try {
      if (child.pid) process.kill(hasProcessGroups ? -child.pid : child.pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
  process.on('exit', stop);

  const deadline = Date.now() + START_LIMIT_MS;
  while (!(await isReady().catch(() => false))) {
    if (ending || Date.now() > deadline) {
      const tail = readFileSync(log, 'utf8').slice(-4000);
      stop();
      throw new Error(`${name} did not start: ${ending || 'it never answered'}.\n${tail}`);
    }
    await sleep(250);
  }
  return { name, pid: child.pid, log, stop };
}
