import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readBasketFile } from '../../lib/basket-files/basket-file.js';
import { RefusedFile } from '../../lib/common/errors.js';
import { range } from '../mining/brute-force.js';
import { tempFolder } from '../support/folders.js';
import { BASKETS, fileOf, read, SHOP } from './files.js';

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

  it.each([
    ['a missing file', () => join(tempFolder(), 'none.csv'), 'no such file'],
    ['a folder', tempFolder, 'it is a folder'],
    ['an empty file', () => fileOf(''), 'it is empty'],
    ['a file of blank lines', () => fileOf(' \n,\n'), 'it is empty'],
    ['a binary file', () => fileOf(Buffer.from(range(256))), 'it is binary'],
    ['a truncated gzip', () => fileOf(gzipSync(SHOP).subarray(0, 30)), 'truncated'],
    ['an unclosed quote', () => fileOf('a,b\r\n"c,d\r\ne"\r\n'), 'line 2 opens a quote'],
  ])('refuses %s in one line', async (_, file, cause) => {
    const error = await readBasketFile(file()).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RefusedFile);
    expect(error.message.split('\n')).toEqual([expect.stringContaining(cause)]);
  });
});
