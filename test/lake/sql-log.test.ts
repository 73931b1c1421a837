import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StartQueryExecutionCommand } from '@aws-sdk/client-athena';
import { afterAll, afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Athena } from '../../lib/lake/aws/athena.js';
import { DuckDbEngine } from '../../lib/lake/duckdb/engine.js';
import { prepareHmac } from '../../lib/stages/bronze/customer-key.js';

const folder = mkdtempSync(join(tmpdir(), 'basketlake-sql-log-'));
const engine = await DuckDbEngine.open(folder);
let printed = '';

beforeEach(() => {
  printed = '';
  vi.stubEnv('BASKETLAKE_DEBUG', 'sql');
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => {
    printed += text;
    return true;
  });
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
afterAll(() => {
  engine.close();
  rmSync(folder, { recursive: true });
});

describe('BASKETLAKE_DEBUG=sql', () => {
  it('prints each DuckDB statement with its time, also one that fails', async () => {
    await engine.session(async (sql) => {
      await sql.run('CREATE TABLE t AS SELECT 1 AS n');
      await sql.rows("SELECT '\u001b[2J' AS cell");
      await sql.columns('SELECT n FROM t');
      await expect(sql.run('FROM missing')).rejects.toThrow('missing');
    });
    expect(printed.replace(/\d+\.\d ms/g, 'N ms').split('\n')).toEqual([
      ...['-- N ms', 'CREATE TABLE t AS SELECT 1 AS n;'],
      ...['-- N ms', "SELECT '\\u001b[2J' AS cell;"],
      ...['-- N ms', 'SELECT n FROM t;'],
      ...['-- failed after N ms', 'FROM missing;', ''],
    ]);
  });

  it.each(['', '1'])('prints nothing when it is "%s"', async (value) => {
    vi.stubEnv('BASKETLAKE_DEBUG', value);
    await engine.session((sql) => sql.run('SELECT 1'));
    expect(printed).toBe('');
  });

  it('shows a secret statement neither in the log nor in its error', async () => {
    const error = await engine.session((sql) => sql.run('SELECT hunter2', { isSecret: true })).catch((e) => e);
    expect(error.message).toBe('Binder Error in a statement that holds a secret.');
    expect(error.cause).toBeUndefined();
    expect(printed).toContain('holds a secret');
    expect(printed).not.toContain('hunter2');
  });

  it('never prints the pads of the pseudonym key', async () => {
    const lake = { customerKey: async () => Buffer.from('k'.repeat(32)) };
    await engine.session(async (sql) => sql.rows(`SELECT ${(await prepareHmac(lake, sql))("'17850'")}`));
    expect(printed).toContain('sha256');
    expect(printed).not.toMatch(/[0-9a-f]{32}|k{16}/i);
  });

  it("prints an Athena statement, and Athena's time for it", async () => {
    const ended = { Status: { State: 'SUCCEEDED' }, Statistics: { TotalExecutionTimeInMillis: 812 } };
    const send = async (command) =>
      command instanceof StartQueryExecutionCommand ? { QueryExecutionId: 'q1' } : { QueryExecution: ended };
    await new Athena({ workGroup: 'w', database: 'd' }, { send }).execute('SELECT 1');
    expect(printed).toBe(
      '-- Athena statement q1 started\nSELECT 1;\n-- Athena statement q1 ended as SUCCEEDED after 812 ms\n',
    );
  });
});
