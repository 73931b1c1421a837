import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it } from 'vitest';
import { csv } from '../support/exports.js';
import { shell } from './shell.js';
import { HOSTILE, SHOP } from './shop.js';

// A run of the pipeline is the costly part, so most tests start from a copy of this one.
const loaded = shell({ 'shop.csv': SHOP });
let firstRun = {};

beforeAll(async () => {
  firstRun = await loaded.run('run', 'shop.csv');
});

describe('run', () => {
  it('prints what became of the rows, the revenue, the rules and what to do next', () => {
    const { stdout, stderr, code } = firstRun;
    expect({ code, stderr }).toEqual({
      code: 0,
      stderr: "warning: shop.csv: 1 of its rows cannot be read. silver_rejects has each one's line and value.\n",
    });
    expect(stdout).toMatch(
      /16 +rows read\n +13 +kept as sales, worth 32\.50\n +1 +kept as returns, worth 2\.50\n +1 +set aside as duplicate, worth 2\.50.*\n.*cleaning\.duplicate.*\n +1 +set aside as bad_quantity/,
    );
    expect(stdout).toMatch(/32\.50 +2\.50 +30\.00/);
    // Five orders of eight have the teapot and the cup, which could be chance.
    expect(stdout).toContain('No basket rules. The data shows none yet');
  });

  it('loads a folder, past hidden files and the lake, and exits 1 for the one file that it refuses', async () => {
    const { run, cwd } = shell({ 'may/shop.csv': SHOP, 'bad.csv': '', '.hidden': 'x' }, loaded);
    rmSync(join(cwd, 'shop.csv'));
    const { stdout, stderr, code } = await run('run', '.', 'nowhere.csv', '--json');
    expect(code).toBe(1);
    expect(stderr).toBe(
      'error: bad.csv: it is empty. Export the orders again.\nerror: nowhere.csv: there is no such file or folder. Check the path.\n',
    );
    expect(JSON.parse(stdout)).toMatchObject({
      rows: 0,
      files: [
        { name: 'bad.csv', status: 'refused', code: 'empty_file' },
        { name: 'may/shop.csv', status: 'unchanged' },
        { name: 'nowhere.csv', status: 'refused', code: 'path_not_found' },
      ],
      messages: [
        { level: 'error', code: 'empty_file', file: 'bad.csv', message: 'it is empty. Export the orders again.' },
        { level: 'error', code: 'path_not_found', file: 'nowhere.csv' },
        { level: 'note', code: 'rules_note' },
      ],
    });
    expect(JSON.parse((await run('status', '--json')).stdout)).toMatchObject({
      files: [{ source_file: 'bad.csv', code: 'empty_file' }, { source_file: 'shop.csv' }],
      messages: [{ level: 'error', code: 'empty_file', file: 'bad.csv' }],
      set_aside: [
        { reason: 'duplicate', amounts: [{ currency: 'XXX', amount: '2.5000' }] },
        { reason: 'bad_quantity' },
      ],
    });
    expect((await run('status')).stdout).toMatch(
      /Files: 1 loaded, 1 refused.*shop\.csv +loaded.*succeeded.*bad\.csv: it is empty/s,
    );
  });

  it("will not take over a folder whose scratch is somebody else's", async () => {
    const { run, cwd } = shell({ 'shop.csv': SHOP, 'scratch/thesis.txt': 'x' });
    expect(await run('run', 'shop.csv', '--lake', '.')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is not a lake'),
    });
    expect(readdirSync(join(cwd, 'scratch'))).toEqual(['thesis.txt']);
  });

  it.each([
    [['run', 'nowhere.csv'], 1, 'no such file'],
    [['run', 'shop.csv', '--min-support', '10'], 2, 'for 10%, write 0.1'],
    [['run', 'shop.csv', '--policy', 'strict'], 2, 'standard, known-customers'],
    [['run', 'shop.csv', '--chunk-mib', '9999'], 2, 'chunkMiB is 9999'],
    [['run', 'shop.csv', '--config', 'typo.json'], 2, '"polcy": no such setting. Use policy'],
    [['run', 'shop.csv', '--config', 'range.json'], 2, 'costRatio is 80: expected a share'],
    [['run', 'shop.csv', '--config', 'shop.csv'], 2, 'shop.csv is not valid JSON'],
    [['run', 'shop.csv', '--config', 'none.json'], 2, 'Cannot read the config none.json'],
    [['run', 'shop.csv', '--lake', 'shop.csv'], 1, 'Choose another with --lake'],
    [['run'], 2, 'missing required argument'],
    [['rebuild'], 1, 'There is no lake'],
    [['query', 'select 1'], 1, 'There is no lake'],
  ])('answers %j with exit %i, a cause and no lake', async (args, code, message) => {
    const { run, cwd } = shell({
      'shop.csv': SHOP,
      'typo.json': '{"polcy": "impute"}',
      'range.json': '\ufeff{"costRatio": 80}',
    });
    const result = await run(...args);
    expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(message) });
    expect(result.stderr).not.toMatch(/^\s+at /m);
    expect(existsSync(join(cwd, 'lake'))).toBe(false);
  });

  it.each([
    ['status', 1, 'no_lake'],
    ['run nowhere.csv', 1, 'path_not_found'],
    ['run shop.csv --chunk-mib 9999', 2, 'invalid_setting'],
    ['run shop.csv --no-such-flag', 2, 'invalid_usage'],
  ])('prints the failure of "%s" as JSON under --json', async (line, exitCode, code) => {
    const result = await shell({ 'shop.csv': SHOP }).run(...line.split(' '), '--json');
    const { error, messages } = JSON.parse(result.stdout);
    expect([result.code, error.code, messages]).toEqual([exitCode, code, [error]]);
    expect(result.stderr).toContain(error.message);
  });
});

describe('reading a lake', () => {
  const { run, json, cwd } = shell({ 'later.csv': csv([{ order: 99, price: 100 }]), 'low.json': '{"highValue": 1}' });
  let firstRunId = '';

  beforeAll(async () => {
    cpSync(loaded.cwd, cwd, { recursive: true });
    firstRunId = (await json('SELECT run_id FROM ops_runs'))[0].run_id;
    await run('run', 'later.csv', '--config', 'low.json');
  });

  it('prints JSON with decimals as strings and counts as numbers', async () => {
    expect(await json('SELECT revenue, orders, [1, 2] AS list, NULL AS nothing FROM gold_monthly_sales')).toEqual([
      { revenue: '132.5000', orders: 9, list: [1, 2], nothing: null },
    ]);
    expect(await json('FROM gold_rules WHERE false')).toEqual([]);
  });

  it('prints text that neither a spreadsheet nor a terminal will run', async () => {
    const sql = "SELECT description, -revenue AS loss FROM gold_top_products WHERE sku LIKE 'H%' ORDER BY sku";
    expect(parse((await run('query', sql, '--format', 'csv')).stdout, { from: 2 })).toEqual([
      ["'=1+1", '-2.5000'],
      [HOSTILE[1], '-2.5000'],
      [HOSTILE[2], '-2.5000'],
    ]);
    expect((await run('query', sql)).stdout).toMatch(/a\\u001b\[2Jb +-2\.5000/);
  });

  it('shows all tables and views as an earlier run left them', async () => {
    const counts = ['bronze_sales', 'silver_sales', 'ops_files', 'ops_runs', 'v_high_value_orders'].map(
      (name) => `(SELECT count(*) FROM ${name})`,
    );
    const sql = `SELECT [${counts}] AS counts, revenue FROM gold_country_sales`;
    expect(await json(sql, '--at-run', firstRunId)).toEqual([{ counts: [16, 13, 1, 1, 0], revenue: '32.5000' }]);
    expect(await json(sql)).toEqual([{ counts: [17, 14, 2, 2, 9], revenue: '132.5000' }]);
    expect(await run('query', sql, '--at-run', 'x')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('There is no run "x"'),
    });
  });

  it('lists and describes its tables', async () => {
    expect((await json('show tables')).map(({ name }) => name)).toEqual(
      expect.arrayContaining(['bronze_sales', 'v_sales_lines']),
    );
    expect(await json('describe gold_rules')).toContainEqual(
      expect.objectContaining({ column_name: 'antecedent', column_type: 'VARCHAR[]' }),
    );
  });

  it.each([
    ['DELETE FROM silver_sales', 'only reads the lake'],
    ["COPY (SELECT 1) TO 'lake/gold/gold_rules/x.csv'", 'only reads the lake'],
    ["EXPLAIN ANALYZE COPY (SELECT 1) TO 'lake/gold/gold_rules/x.csv'", 'only reads the lake'],
    ["SELECT 1; COPY (SELECT 1) TO 'lake/gold/gold_rules/x.csv'", 'only reads the lake'],
    [
      "FROM enable_logging(storage = 'file', storage_path = 'lake/gold/gold_rules/x.csv')",
      'cannot call enable_logging',
    ],
    ["FROM 'shop.csv'", 'no other file'],
    ['', 'only reads the lake'],
    ['selec 1', 'syntax error at or near "selec"'],
    ['FROM gold_rule', 'The lake has no table gold_rule. Use one of bronze_sales'],
    ['SELECT revenu FROM gold_customers', '"revenue"'],
    ['SELECT CAST(sku AS INTEGER) FROM silver_sales', 'Could not convert'],
  ])('refuses %j', async (sql, message) => {
    expect(await run('query', sql)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(readdirSync(join(cwd, 'lake/gold/gold_rules')).sort()).toEqual(['data', 'metadata']);
  });

  it('says why it cannot recommend', async () => {
    expect(await run('recommend', 'TYPO')).toMatchObject({
      code: 0,
      stdout: '',
      stderr: expect.stringMatching(/no significant rule yet.*no product TYPO/s),
    });
    expect(await run('recommend', 'TYPO', '--json')).toMatchObject({
      stdout: '[]\n',
      stderr: expect.stringMatching(/\[unknown_product\]\n.*\[no_recommendation\]/),
    });
  });
});
