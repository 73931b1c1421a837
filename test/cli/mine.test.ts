import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fileOf, resultsIn, SHOP } from '../basket-files/files.js';
import { range } from '../mining/brute-force.js';
import { cli } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';

const run = (content, ...flags) => cli(['mine', fileOf(content), ...flags]);

async function results(content, ...flags) {
  const out = join(tempFolder(), 'new', 'folder');
  expect((await run(content, '--out', out, ...flags)).code).toBe(0);
  expect(readdirSync(out).sort()).toEqual(['itemsets.csv', 'rules.csv']);
  return resultsIn(out);
}

describe('basketlake mine', () => {
  it('prints only the counts with --json', async () => {
    expect(await run(SHOP, '--min-support', '0.5', '--json')).toEqual({
      code: 0,
      stdout: '{"baskets":4,"min_count":2,"itemsets":4,"rules":2}\n',
      stderr: '',
    });
  });

  it('lists the best rules by lift, and leaves out redundant ones', async () => {
    const { stdout } = await run(SHOP, '--min-support', '0.25', '--min-confidence', '1');
    expect(stdout).toContain('3 rules with a confidence of at least 1');
    expect(stdout.match(/.* -> .*/g).map((line) => line.trim().split(/ {2,}/))).toEqual([
      ['2.00', '100%', '1', 'bread + whole milk -> café'],
      ['1.33', '100%', '2', 'café -> whole milk'],
    ]);
  });

  it('spells out control characters in names', async () => {
    const { stdout } = await run('a\u001b[2Jb,c\n', '--min-support', '1');
    expect(stdout).toContain('a\\u001b[2Jb -> c');
  });

  it('splits where --separator says, with no warning', async () => {
    const { stdout, stderr } = await run('a b,c\n', '--min-support', '1', '--separator', 'space');
    expect([stdout, stderr]).toEqual([expect.stringContaining('a -> b,c'), '']);
  });

  it('writes every itemset and rule with --out', async () => {
    const { itemsets, rules } = await results(SHOP, '--min-support', '0.5', '--min-confidence', '0.7');
    expect(itemsets.map(Object.values)).toEqual([
      ['["whole milk"]', '3', '0.75'],
      ['["bread"]', '2', '0.5'],
      ['["café"]', '2', '0.5'],
      ['["café","whole milk"]', '2', '0.5'],
    ]);
    expect(rules.map((rule) => ({ ...rule, p_value: Number(rule.p_value) }))).toEqual([
      {
        antecedent: '["café"]',
        consequent: 'whole milk',
        baskets: '2',
        support: '0.5',
        confidence: '1',
        lift: String(4 / 3),
        leverage: '0.125',
        conviction: 'Infinity',
        p_value: expect.closeTo(0.5, 12),
        is_redundant: 'false',
      },
    ]);
  });

  it('says why there are no rules, and still succeeds', async () => {
    const { code, stdout, stderr } = await run(SHOP, '--min-support', '0.9', '--json');
    expect([code, JSON.parse(stdout).rules]).toEqual([0, 0]);
    expect(stderr).toContain('No item is in at least 4 baskets, out of 4. Lower --min-support.');
  });

  it('refuses a basket of 28 items, writes nothing, and mines it under a length limit', async () => {
    const out = join(tempFolder(), 'results');
    const refused = await run(range(28).join(' '), '--min-support', '1', '--out', out);
    expect([refused.code, refused.stdout, existsSync(out)]).toEqual([1, '', false]);
    expect(refused.stderr).toMatch(/--max-length 7.*--min-support/);
    const limited = await run(range(28).join(' '), '--min-support', '1', '--max-length', '2', '--json');
    expect(JSON.parse(limited.stdout).itemsets).toBe(28 + 378);
  });

  it('refuses a file in one line', async () => {
    const { code, stdout, stderr } = await run('a,b\r\n"c,d\r\ne"\r\n', '--min-support', '0.5');
    expect([code, stdout, stderr.trim().split('\n')]).toEqual([1, '', [expect.stringContaining('opens a quote')]]);
  });

  it('mines a table by the columns that it is given, and names them', async () => {
    const table = 'Bon;Ware\n1;tea\n2;tea\n1;jam\n2;jam\n3;tea\n;jam\n';
    const flags = ['--order-column', 'Bon', '--item-column', 'Ware', '--min-support', '0.01'];
    expect(JSON.parse((await run(table, ...flags, '--json')).stdout)).toMatchObject({
      baskets: 3,
      itemsets: 3,
      rules: 2,
      order_column: 'Bon',
      item_column: 'Ware',
      messages: [{ level: 'warning', code: 'incomplete_rows' }],
    });
    expect((await run(table, ...flags)).stdout).toMatch(
      /^Read as a table: orders in "Bon", items in "Ware".*jam -> tea/s,
    );
  });

  it('fails where --out is a file', async () => {
    const { code, stderr } = await run(SHOP, '--min-support', '0.5', '--out', fileOf(''));
    expect([code, stderr]).toEqual([1, expect.stringContaining('Give --out a folder')]);
  });

  it.each([
    [['--min-support', '10'], 'for 10%, write 0.1'],
    [[], '--min-support'],
    [['--min-support', '0.5', '--itemset-budget', '1e12'], 'at most 50,000,000'],
    [['--min-support', '0.5', '--separator', 'dots'], 'comma, semicolon, tab, space'],
  ])('takes %j as a wrong call', async (flags, hint) => {
    const { code, stderr } = await run(SHOP, ...flags);
    expect([code, stderr]).toEqual([2, expect.stringContaining(hint)]);
  });
});
