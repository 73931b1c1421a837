import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { TABLES } from '../../lib/tables/index.js';
import { cli } from '../support/cli.js';
import { TestLake } from '../support/lake.js';
import { figuresSql, normalized } from './figures.js';

/** Small inputs with figures that were worked out without the product. README.md describes the keys of a case. */
export function casesIn(name) {
  const cases = JSON.parse(readFileSync(join(import.meta.dirname, name, 'cases.json'), 'utf8'));
  return Object.entries(cases);
}

/** Makes the case's `run` calls, and returns how the last one ended. */
async function load(lake, folder, { runs, config = {}, may_ask: mayAsk }) {
  const configPath = join(lake.home, 'basketlake.config.json');
  writeFileSync(configPath, JSON.stringify(config));
  const results = [];
  for (const names of runs) {
    const paths = names.split(' ').map((name) => join(folder, name));
    const run = () => cli(['run', ...paths, '--lake', lake.folder, '--config', configPath]);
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
