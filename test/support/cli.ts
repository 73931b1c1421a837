import { execFile } from 'node:child_process';
import { Console } from 'node:console';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { Writable } from 'node:stream';

export const cliPath = resolve('dist/basketlake.js');

/** Runs the built command line in a process of its own, as a user would. */
export function builtCli(args, { cwd = tmpdir(), env = {} } = {}) {
  return new Promise((done) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
    execFile(process.execPath, [cliPath, ...args], options, (error, stdout, stderr) =>
      done({ code: error ? error.code : 0, stdout, stderr }),
    );
  });
}

function capturingStream() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, { text: () => Buffer.concat(chunks).toString() });
}

/** Replaces a property, and returns the function that puts it back. */
function replace(object, name, value) {
  const original = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { value, configurable: true, writable: true });
  return () => Object.defineProperty(object, name, original);
}

let isRunningHere = false;

async function runHere(args, cwd) {
  const { main } = await import('../../lib/cli/program.js');
  const [stdout, stderr] = [capturingStream(), capturingStream()];
  const home = process.cwd();
  process.chdir(cwd);
  const restores = [
    replace(process, 'stdout', stdout),
    replace(process, 'stderr', stderr),
    replace(globalThis, 'console', new Console({ stdout, stderr })),
  ];
  try {
    await main([process.execPath, cliPath, ...args]);
    return { code: process.exitCode ?? 0, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    process.exitCode = undefined;
    for (const restore of restores) restore();
    process.chdir(home);
  }
}

/**
 * Runs the command line from its source in this process, which saves starting Node and loading DuckDB. A call that sets
 * `env`, or that overlaps another call, needs a process of its own and goes to `builtCli`.
 */
export function cli(args, { cwd = tmpdir(), env } = {}) {
  if (env || isRunningHere) return builtCli(args, { cwd, env });
  isRunningHere = true;
  return runHere(args, cwd).finally(() => {
    isRunningHere = false;
  });
}
