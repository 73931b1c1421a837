import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { jsonLinesOf, parquetOf, workbookOf, zipOf } from '../../support/containers.js';
import { csv, HEADER, quote } from '../../support/exports.js';
import { lakeOf, silverLakeOf } from '../../support/lake.js';

const ROWS = 12;

const rowsOf = (id) =>
  Array.from({ length: ROWS }, (_, at) => [
    `${id}-${at}`,
    'A',
    'Thé, vert',
    '2',
    '15/03/2024 10:00',
    '2.50',
    '7',
    'Peru',
  ]);
const tableOf = (id) => [HEADER.split(','), ...rowsOf(id)];
const textOf = (id) => csv(rowsOf(id).map((row) => row.map(quote).join()));

const CONTAINERS = {
  utf16: (id) => Buffer.from(`\ufeff${textOf(id)}`, 'utf16le'),
  gzip: (id) => gzipSync(textOf(id)),
  zip: (id) => zipOf({ 'a.csv': textOf(id) }),
  workbook: (id) => workbookOf({ Orders: tableOf(id) }),
  json: (id) => jsonLinesOf(tableOf(id)),
  parquet: (id) => parquetOf(tableOf(id)),
};

const bytes = fc.array(fc.oneof(fc.constantFrom(...Buffer.from('",\r\n\0\\-')), fc.nat(255)), { maxLength: 4 });
const edits = fc.array(fc.record({ at: fc.noBias(fc.nat(9999)), remove: fc.nat(4), insert: bytes }), {
  minLength: 1,
  maxLength: 6,
});

/** Edits bytes after the first `spared`. */
function damaged(content, changes, spared = 0) {
  const out = [...Buffer.from(content)];
  for (const { at, remove, insert } of changes) {
    out.splice(spared + Math.floor((at / 10_000) * (out.length - spared)), remove, ...insert);
  }
  return Buffer.from(out);
}

const ACCOUNTS = `
  SELECT
    source_file, status, message,
    (SELECT list(_line ORDER BY _line) FROM bronze_sales WHERE _file_id = files.file_id) AS bronze,
    (SELECT list(line ORDER BY line) FROM (
      SELECT file_id, line FROM silver_sales
      UNION ALL SELECT file_id, line FROM silver_returns
      UNION ALL SELECT file_id, line FROM silver_rejects
    ) AS rows WHERE rows.file_id = files.file_id) AS silver
  FROM ops_files AS files`;

async function expectAccountedFor(lake, names) {
  const files = await lake.query(ACCOUNTS);
  expect(new Set(files.map(({ source_file }) => source_file.split('/')[0]))).toEqual(new Set(names));
  for (const file of files) {
    const expected = file.status === 'loaded' ? { silver: file.bronze } : { silver: null, message: expect.any(String) };
    expect(file).toMatchObject(expected);
  }
}

describe('damaged bytes', () => {
  it('in text cost only the rows that they touch, and every row is accounted for', async () => {
    const sample = fc.sample(edits, { seed: 1, numRuns: 40 });
    const files = Object.fromEntries(
      sample.map((changes, id) => [id, damaged(textOf(id), changes, HEADER.length + 1)]),
    );
    const lake = await silverLakeOf(files, { maxUnreadable: 1, dateOrder: 'dmy', decimalMark: '.' });
    await expectAccountedFor(lake, Object.keys(files));

    const sold = new Set((await lake.values('SELECT order_id FROM silver_sales WHERE revenue = 5')).flat());
    const cut = (await lake.values("SELECT source_file FROM ops_files WHERE message LIKE '%truncated%'")).flat();
    const untouched = Object.entries(files)
      .filter(([id]) => !cut.includes(id))
      .flatMap(([id, content]) => rowsOf(id).filter((row) => content.includes(`\n${row.map(quote).join()}\n`)));
    expect(untouched.length).toBeGreaterThan(sample.length * ROWS * 0.5);
    expect(untouched.filter(([order]) => !sold.has(order))).toEqual([]);
  });

  it('in any container end in a refusal or in rows accounted for', async () => {
    const sample = fc.sample(fc.tuple(fc.constantFrom(...Object.keys(CONTAINERS)), edits), { seed: 2, numRuns: 60 });
    const files = {};
    for (const [id, [container, changes]] of sample.entries()) {
      files[`${container}-${id}`] = damaged(await CONTAINERS[container](id), changes);
    }
    await expectAccountedFor(await silverLakeOf(files), Object.keys(files));
  });
});

describe('text that looks like code', () => {
  it('stays text in a cell, a header and a file name', async () => {
    const texts = ["'); drop table x; --", '<script>', '=1+1', 'a\0b', '"$1" \\ {x} %s *?[a]'];
    const nameOf = (text) => `${text.replace('\0', '')}.csv`;
    const fileOf = (text) =>
      csv([{ order: text, sku: text, name: text, country: text, more: text }], `${HEADER},${quote(text)}`);
    const lake = await lakeOf(Object.fromEntries(texts.map((text) => [nameOf(text), fileOf(text)])));
    const rows = await lake.values(`
      SELECT source_file, sales.order_id, sales.description, gold.country, _rescued
      FROM silver_sales AS sales JOIN bronze_sales ON _file_id = file_id JOIN gold_country_sales AS gold ON gold.country = sales.country`);
    expect(new Set(rows)).toEqual(
      new Set(texts.map((text) => [nameOf(text), text, text, text, JSON.stringify({ [text]: text })])),
    );
  });
});
