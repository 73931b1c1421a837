import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { main } from '../../lib/cli/program.js';
import { TABLES } from '../../lib/tables/index.js';
import { TestLake } from '../support/lake.js';
import { figuresSql, normalized } from './figures.js';

/** Small inputs with figures that were worked out without the product. README.md describes the keys of a case. */
export function casesIn(name) {
  const cases = JSON.parse(readFileSync(join(import.meta.dirname, name, 'cases.json'), 'utf8'));
  return Object.entries(cases);
}

/** Runs a command line in this process, which saves the start of Node and DuckDB for each call. */
async function call(args) {
  const printed = { stdout: '', stderr: '' };
  const capture = (method, stream) =>
    vi.spyOn(console, method).mockImplementation((text) => {
      printed[stream] += `${text}\n`;
    });
  const spies = [capture('log', 'stdout'), capture('error', 'stderr')];
  const listeners = process.stdout.listeners('error');
  try {
    await main(['node', 'basketlake', ...args]);
    return { ...printed, code: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
    for (const added of process.stdout.listeners('error')) {
      if (!listeners.includes(added)) process.stdout.off('error', added);
    }
  }
}

/** Makes the case's `run` calls, and returns how the last one ended. */
async function load(lake, folder, { runs, config = {}, may_ask: mayAsk }) {
  const configPath = join(lake.home, 'basketlake.config.json');
  writeFileSync(configPath, JSON.stringify(config));
  const results = [];
  for (const names of runs) {
    const paths = names.split(' ').map((name) => join(folder, name));
    const run = () => call(['run', ...paths, '--lake', lake.folder, '--config', configPath]);
    const result = await run();
    results.push(result);
    const offeredConfig = /\{".*\}/.exec(result.stderr)?.[0];
    if (result.code !== 0 && mayAsk && offeredConfig) {
      writeFileSync(configPath, offeredConfig);
      results.push(await run());
    }
  }
  return results.at(-1);
}

/** Loads a case's files from a folder into a new lake, and checks all that the case states. */
export async function expectCase(folder, oneCase) {
  const { exit = 0, says, want, absent } = oneCase;
  const lake = new TestLake();
  const { code, stdout, stderr } = await load(lake, folder, oneCase);
  expect(code, stderr).toBe(exit);
  if (says) expect(stdout + stderr).toMatch(new RegExp(says));
  if (want) {
    const [figures] = await lake.query(figuresSql(Object.keys(want)));
    expect(normalized(figures), oneCase.why).toEqual(normalized(want));
  }
  if (absent) {
    const tables = TABLES.filter(({ name }) => /^(bronze|silver|ops)_/.test(name));
    const rows = await lake.values(tables.map(({ name }) => `SELECT to_json(t) FROM ${name} AS t`).join(' UNION ALL '));
    const stored = rows.join('\n');
    expect(rows.length).toBeGreaterThan(0);
    expect(absent.filter((text) => stored.includes(text))).toEqual([]);
  }
}
