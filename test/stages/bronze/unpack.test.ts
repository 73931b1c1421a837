import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../../lib/formats/containers/budget.js';
import { isClutter } from '../../../lib/formats/containers/clutter.js';
import { toUtf8 } from '../../../lib/formats/containers/wide-text.js';
import { workbookOf, zipOf } from '../../support/containers.js';
import { partOf, refusalOf, unpacked } from './unpacking.js';

const CSV = 'order,name\n1,Crème 🍮\n';
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);

/** Changes the first entry of a zip's directory. */
function withEntry(zip, change) {
  change(zip.subarray(zip.indexOf('PK\x01\x02')));
  return zip;
}

describe('text', () => {
  it.each([CSV, '', 'PAR1,PK\n1,2\n', '[order],{name}\n1,2\n', latin1('\x01\x02\x03\x04')])(
    'leaves %j where it landed',
    async (content) => {
      expect(await partOf(content)).toMatchObject({ member: '', containers: [], text: { from: 'landing' } });
    },
  );

  it.each([
    ['gzip', gzipSync(CSV)],
    ['utf-16le', utf16(`\uFEFF${CSV}`)],
    ['utf-16le', utf16(CSV)],
    ['utf-16be', utf16(`\uFEFF${CSV}`).swap16()],
    ['utf-16be', utf16(CSV).swap16()],
    ['utf-32le', utf32(`\uFEFF${CSV}`)],
    ['utf-32be', utf32(`\uFEFF${CSV}`).swap32()],
  ])('copies %s as plain UTF-8', async (format, content) => {
    expect(await partOf(content)).toMatchObject({ csv: CSV, containers: [format], isGenerated: false, lineOffset: 0 });
  });

  it('keeps a character that two blocks share', async () => {
    const blocks = [...utf16(CSV)].map((byte) => Buffer.of(byte));
    let text = '';
    for await (const block of toUtf8(blocks, 'utf-16le')) text += block;
    expect(text).toBe(CSV);
  });
});

describe('a zip', () => {
  it.each([{}, { compress: false }, { forceZip64Format: true }])('gives its one export (%j)', async (options) => {
    const zip = zipOf({ 'a/': '', 'a/x.bin': CSV, '__MACOSX/a/._x.bin': 'x', 'a/.DS_Store': 'x' }, options);
    expect(await unpacked(zip)).toMatchObject({ parts: [{ member: '', csv: CSV, containers: ['zip'] }], refused: [] });
  });

  it('opens what it holds by content, in order of path, past a member that it refuses', async () => {
    const { parts, refused } = await unpacked(
      zipOf({
        'd.csv': await zipOf({ 'é.txt': utf16(CSV) }),
        'c.csv': await workbookOf({ Sheet: [['order'], [1]] }),
        'b.csv': '%PDF-1.7',
        'a.csv': gzipSync('{"order":1}\n'),
      }),
    );
    expect(parts.map(({ member, containers }) => [member, ...containers])).toEqual([
      ['a.csv', 'zip', 'gzip', 'jsonl'],
      ['c.csv', 'zip', 'xlsx'],
      ['d.csv/é.txt', 'zip', 'zip', 'utf-16le'],
    ]);
    expect(refused).toEqual([
      { member: 'b.csv', code: 'unsupported_format', reason: expect.stringMatching(/^it is a PDF/) },
    ]);
  });

  it.each([
    ['checksum', (entry) => entry[16]++],
    ['checksum', (entry) => entry[24]--],
    ['encrypted', (entry) => entry[8]++],
    ['Deflate64', (entry) => entry[10]++],
    ['500 times its size', (entry) => entry.writeUInt32LE(2 ** 31, 24)],
  ])('refuses one member for "%s" and reads the next', async (reason, change) => {
    expect(await unpacked(withEntry(await zipOf({ a: CSV, b: CSV }), change))).toMatchObject({
      parts: [{ csv: CSV }],
      refused: [{ member: 'a', reason: expect.stringContaining(reason) }],
    });
  });

  it.each([1, 2])('does not blame the file when read %i from the store fails', async (good) => {
    let reads = 0;
    const failing = (lake) => ({
      ...lake,
      landing: {
        read: (...range) => (reads++ < good ? lake.landing.read(...range) : Promise.reject(new Error('503'))),
      },
    });
    await expect(unpacked(zipOf({ a: CSV }), failing)).rejects.toThrow(/^503$/);
  });
});

it.each([
  [/^truncated_file: it is truncated: its gzip/, () => gzipSync(CSV).subarray(0, -9)],
  [/^damaged_file: it is damaged: its gzip/, () => gzipSync(CSV).fill(7, 12, 20)],
  [/^truncated_file: it is truncated: its UTF-16LE/, () => utf16(CSV).subarray(0, -1)],
  [/cut off/, async () => (await zipOf({ a: CSV })).subarray(0, -30)],
  [/^empty_file: .*empty zip/, () => zipOf({ 'Thumbs.db': 'x' })],
  [/^no_readable_member: nothing in it can be read. a: it is a PDF/, () => zipOf({ a: '%PDF-1.7' })],
  [/\(\.xlsb\)/, () => zipOf({ 'xl/workbook.bin': 'x' })],
  [/7z/, () => latin1('7z\xbc\xaf\x27\x1c')],
  [/rar/, () => 'Rar!\x1a\x07'],
  [/tar archive/, () => gzipSync(`${'a.csv'.padEnd(257, '\0')}ustar\0`)],
  [/bzip2/, () => 'BZh91AY&SY'],
  [/zstd/, () => latin1('\x28\xb5\x2f\xfd')],
  [/^nested_too_deeply: .*4 levels deep/, () => [1, 2, 3, 4, 5].reduce((inner) => gzipSync(inner), CSV)],
  [
    /^too_many_files: .*1,000 files/,
    () => zipOf(Object.fromEntries(Array.from({ length: 1001 }, (_, at) => [at, ''])), { compress: false }),
  ],
])('refuses a whole upload with %s', async (reason, make) => {
  expect(await refusalOf(make())).toMatch(reason);
});

it('counts all that an upload unpacks to against one ratio and one size', async () => {
  const budget = new Budget(1000);
  const block = Buffer.alloc(2 ** 20);
  const spend = async (count) => {
    for await (const _ of budget.spend(Array(count).fill(block)));
  };
  await spend(256);
  await expect(spend(1)).rejects.toThrow('500 times');
  expect(() => new Budget(2 ** 30).expect(33 * 2 ** 30)).toThrow('32 GiB');
});

it('tells clutter from exports', () => {
  const clutter = ['a/', '.git/config', 'a\\Thumbs.db', 'Desktop.ini', 'a/~$b.xlsx', '.~lock.b.csv#', '__MACOSX/b'];
  const exports = ['b.csv', './a/b.csv', '../b.csv', 'a.b/~c.csv'];
  expect([...clutter, ...exports].filter(isClutter)).toEqual(clutter);
});
