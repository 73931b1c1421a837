import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { readBasketFile } from '../../lib/basket-files/basket-file.js';
import { MeasureText } from '../../lib/basket-files/measure-text.js';
import { TextBuffer } from '../../lib/basket-files/text-buffer.js';
import { itemsOf, range } from '../mining/brute-force.js';
import { cli } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';

const SHOP = 'whole milk,café\nwhole milk\nbread,café,whole milk\nbread\n';
const BASKETS = [['café', 'whole milk'], ['whole milk'], ['bread', 'café', 'whole milk'], ['bread']];

function fileOf(content) {
  const file = join(tempFolder(), 'baskets.txt');
  writeFileSync(file, content);
  return file;
}

async function read(content, separator) {
  const { baskets, names, warnings } = await readBasketFile(fileOf(content), separator);
  const lists = range(baskets.offsets.length - 1).map((basket) => itemsOf(baskets, basket).map((item) => names[item]));
  return { lists: lists.map((list) => list.sort()), warnings };
}

const run = (content, ...flags) => cli(['mine', fileOf(content), ...flags]);

async function results(content, ...flags) {
  const out = join(tempFolder(), 'new', 'folder');
  expect((await run(content, '--out', out, ...flags)).code).toBe(0);
  expect(readdirSync(out).sort()).toEqual(['itemsets.csv', 'rules.csv']);
  const rows = (name) => parse(readFileSync(join(out, name)), { columns: true, bom: true });
  return { itemsets: rows('itemsets.csv'), rules: rows('rules.csv') };
}

describe('a basket file', () => {
  it.each(
    Object.entries({
      'plain text': SHOP,
      'gzip under any name': gzipSync(SHOP),
      'a byte-order mark': `\ufeff${SHOP}`,
      'UTF-16LE': Buffer.from(`\ufeff${SHOP}`, 'utf16le'),
      'UTF-16BE': Buffer.from(`\ufeff${SHOP}`, 'utf16le').swap16(),
      CRLF: SHOP.replaceAll('\n', '\r\n'),
      CR: SHOP.replaceAll('\n', '\r'),
      'no last line end': SHOP.trim(),
      'blank lines': `\n${SHOP.replaceAll('\n', '\n \n,,\n""\n')}`,
      'trailing commas': SHOP.replaceAll('\n', ',,\n'),
      padding: SHOP.replaceAll(',', '\u00a0 , '),
      quotes: SHOP.replaceAll('whole milk', ' "whole milk"'),
      'repeated items': SHOP.replaceAll('bread', 'bread,"bread"'),
      'an accent spelled two ways': SHOP.replace('é', 'e\u0301'),
      'a no-break space': SHOP.replace(' ', '\u00a0'),
      semicolons: SHOP.replaceAll(',', ';'),
      "Excel's sep= line": `sep=;\r\n${SHOP.replaceAll(',', ';')}`,
    }),
  )('is read with %s', async (_, content) => {
    expect(await read(content)).toEqual({ lists: BASKETS, warnings: [] });
  });

  it.each([
    ['Latin-1', Buffer.from(SHOP, 'latin1'), 'read as Latin-1'],
    ['tabs between names with spaces', SHOP.replaceAll(',', '\t'), 'split at each tab'],
    [
      'spaces between words',
      SHOP.replaceAll(',', '  ').replaceAll('whole milk', '"whole milk"'),
      'split at each space',
    ],
  ])('is read with %s, and a warning says so', async (_, content, warning) => {
    expect(await read(content)).toEqual({ lists: BASKETS, warnings: [expect.stringContaining(warning)] });
  });

  it.each([
    ['1 2\t3 \n2\t1\n', ['1|2|3', '1|2']],
    ['"a, b","say ""hi""",12" pan,"Best" beans\n', ['"Best" beans|12" pan|a, b|say "hi"']],
    ['"a, b";c\n', ['a, b|c']],
  ])('splits %j', async (content, expected) => {
    const { lists, warnings } = await read(content);
    expect([lists.map((list) => list.join('|')), warnings]).toEqual([expected, []]);
  });

  it('keeps thousands of items apart', async () => {
    const names = range(5000).map((item) => `sku${item}`);
    const { lists } = await read(`${names}\n${names.toReversed()}\n`);
    expect(lists).toEqual([names.toSorted(), names.toSorted()]);
  });

  it('keeps names that differ in case apart, with a warning', async () => {
    expect(await read('Jam,jam\n')).toEqual({
      lists: [['Jam', 'jam']],
      warnings: [expect.stringContaining('"Jam" and "jam" differ only in case')],
    });
  });

  it('warns of a header, and of a stray comma among spaces', async () => {
    expect((await read(`Item 1,Item 2\n${SHOP}`)).warnings).toEqual([expect.stringContaining('looks like a header')]);
    expect((await read('item1,item2\nitem2\n')).warnings).toEqual([]);
    expect((await read('1 2\n2 3\n3,4\n')).warnings).toEqual([expect.stringContaining('split at each comma')]);
  });
});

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

  it('writes names that stay unambiguous and never run as formulas', async () => {
    const { rules } = await results('"a, ""b""",=1+1\n', '--min-support', '1');
    expect(rules.map((rule) => [JSON.parse(rule.antecedent), rule.consequent])).toEqual([
      [['a, "b"'], "'=1+1"],
      [['=1+1'], 'a, "b"'],
    ]);
  });

  it('writes megabytes of rules, each with its own figures', async () => {
    const lists = range(12, 1).map((size) => range(size));
    const { rules } = await results(lists.join('\n'), '--min-support', '0.01', '--min-confidence', '0');
    const holding = (items) => 12 - Math.max(...items);
    const wrong = rules.filter(({ antecedent, consequent, confidence }) => {
      const items = JSON.parse(antecedent);
      return Number(confidence) !== holding([...items, consequent]) / holding(items);
    });
    expect([rules.length, wrong]).toEqual([12 * (2 ** 11 - 1), []]);
  });

  it('keeps the figures right past the number of different ones that it remembers', () => {
    const baskets = Int32Array.from(range(140_000, 1));
    const zeros = new Int32Array(baskets.length);
    const same = { antecedent: zeros, consequent: zeros, support: zeros, confidence: zeros, lift: zeros };
    const rules = { ...same, baskets, leverage: zeros, conviction: zeros, pValue: baskets };
    const measures = new MeasureText({ rules, itemsets: { baskets } });
    const text = new TextBuffer();
    const isWrong = (rule) => {
      measures.writeTo(text, rule);
      return String(text.take()) !== `${rule + 1},0,0,0,0,0,${rule + 1}`;
    };
    expect([...range(baskets.length), 0, 139_999].filter(isWrong)).toEqual([]);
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

  it.each([
    ['a missing file', () => join(tempFolder(), 'none.csv'), 'no such file'],
    ['a folder', tempFolder, 'it is a folder'],
    ['an empty file', () => fileOf(''), 'it is empty'],
    ['a file of blank lines', () => fileOf(' \n,\n'), 'it is empty'],
    ['a binary file', () => fileOf(Buffer.from(range(256))), 'it is binary'],
    ['a truncated gzip', () => fileOf(gzipSync(SHOP).subarray(0, 30)), 'truncated'],
    ['an unclosed quote', () => fileOf('a,b\r\n"c,d\r\ne"\r\n'), 'line 2 opens a quote'],
  ])('refuses %s in one line', async (_, file, cause) => {
    const { code, stdout, stderr } = await cli(['mine', file(), '--min-support', '0.5']);
    expect([code, stdout, stderr.trim().split('\n')]).toEqual([1, '', [expect.stringContaining(cause)]]);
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
