import { readFileSync } from 'node:fs';
import { text as textOf } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { jsonLinesOf, parquetOf, workbookFiles, workbookOf, zipOf } from '../../support/containers.js';
import { unpacked, withRealLake } from './unpacking.js';

const ROWS = [
  ['order', 'name', 'price', 'at'],
  ...Array.from({ length: 12 }, (_, at) => [at, `Crème "${at % 3}"`, at / 7, new Date(Date.UTC(2024, 2, at))]),
];
const CSV = ROWS.map((row) => `${row.slice(0, 3)}\n`).join('');

const edits = fc.array(
  fc.record({
    kind: fc.constantFrom('set', 'set', 'set', 'set', 'insert', 'drop', 'cut'),
    at: fc.noBias(fc.nat(2 ** 20)),
    byte: fc.nat(255),
  }),
  { minLength: 1, maxLength: 3 },
);

function damage(content, changes) {
  const bytes = [...Buffer.from(content)];
  for (const { kind, at, byte } of changes) {
    const removed = { set: 1, insert: 0, drop: 1, cut: bytes.length }[kind];
    bytes.splice(at % (bytes.length + 1), removed, ...(kind === 'set' || kind === 'insert' ? [byte] : []));
  }
  return Buffer.from(bytes);
}

/** The parts of each damaged file go to `check`. Any failure but a refusal fails the test. */
function survives(make, check = () => {}, unpack = unpacked) {
  return fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const outcome = await unpack(await make(changes)).catch((error) => error);
      if (outcome instanceof Error && outcome.name !== 'RefusedFile') throw outcome;
      for (const part of outcome.parts ?? []) check(part);
    }),
    { seed: 20_240_315, numRuns: 100 },
  );
}

it.each([
  ['gzip', () => gzipSync(CSV)],
  ['zip', () => zipOf({ a: CSV, b: CSV })],
  ['zip64', () => zipOf({ a: CSV }, { forceZip64Format: true, compress: false })],
])('gives the true text of a damaged %s, or refuses it', async (_, make) => {
  const content = await make();
  await survives(
    (changes) => damage(content, changes),
    ({ containers, csv }) => containers.length > 0 && expect(csv).toBe(CSV),
  );
});

it.each([
  ['workbook', () => workbookOf({ Sheet: ROWS })],
  ['JSON Lines file', () => jsonLinesOf(ROWS)],
  ['JSON array', () => `[${jsonLinesOf(ROWS).trim().replaceAll('\n', ',')}]`],
  [
    'wrapper of nested items',
    () =>
      JSON.stringify({
        orders: [
          {
            id: 1,
            financial_status: 'paid',
            line_items: [{ sku: 'a', quantity: 1 }],
            refunds: [{ refund_line_items: [{ quantity: 1 }] }],
          },
        ],
      }),
  ],
  ['file of packed items', () => 'order,line_item_1\n1,"name:a|quantity:1"\n2,name:b|quantity:2\n'],
  ['.xls workbook', () => gunzipSync(readFileSync(new URL('unpack-fixtures/two-months.xls.gz', import.meta.url)))],
  ['UTF-16 file', () => Buffer.from(`\uFEFF${CSV}`, 'utf16le')],
])('reads or refuses a damaged %s', async (_, make) => {
  const content = await make();
  await survives((changes) => damage(content, changes));
});

it('reads or refuses a damaged Parquet file', async () => {
  const content = await parquetOf(ROWS);
  await withRealLake((unpack) => survives((changes) => damage(content, changes), undefined, unpack));
});

it('reads or refuses a workbook whose XML was damaged before it was zipped', async () => {
  const files = {};
  for (const [path, xml] of Object.entries(workbookFiles({ Sheet: ROWS }))) files[path] = await textOf(xml);
  const paths = Object.keys(files).filter((path) => path.startsWith('xl/'));
  await survives((changes) => {
    const path = paths[changes[0].at % paths.length];
    return zipOf({ ...files, [path]: damage(files[path], changes) }, { compress: false });
  });
});
