import { describe, expect, it } from 'vitest';
import { CELL_CR, CELL_LF } from '../../../lib/formats/containers/table-text.js';
import { jsonLinesOf, parquetOf, zipOf } from '../../support/containers.js';
import { partOf, refusalOf } from './unpacking.js';

describe('JSON', () => {
  it('has every key as a column, and every digit as written', async () => {
    const lines = [
      '\uFEFF{"id": 9007199254740993, "price": 2.50, "by": null}\r',
      '',
      '{"by": {"id": "a\\nb", "in": {"x": true}}, "tags": [1.0, "]"], "__proto__": "p"}',
    ];
    expect(await partOf(lines.join('\n'))).toMatchObject({
      csv: `id,price,by.id,by.in.x,tags,__proto__\n9007199254740993,2.50,,,,\n\n,,"a${CELL_LF}b",true,"[1.0, ""]""]",p\n`,
      containers: ['jsonl'],
      lineOffset: -1,
    });
  });

  it.each(['oops', '{"a":1,', '[1]', '{"a":1,"a":2}'])('loses only the line %s, also at the top', async (bad) => {
    const good = { a: 1, b: 2 };
    const quoted = `"${bad.replaceAll('"', '""')}"`;
    expect((await partOf(jsonLinesOf([bad, good, good, bad]))).csv).toBe(`a,b\n${quoted}\n1,2\n1,2\n${quoted}\n`);
  });

  const records = Array.from({ length: 400 }, (_, a) => ({ a, b: `}{\\ a long enough text ${a}` }));
  it.each([
    ['lines', jsonLinesOf(records)],
    ['an array', JSON.stringify(records)],
    ['an indented array', JSON.stringify(records, null, 1)],
    ['a wrapper', JSON.stringify({ note: '"orders":[', data: { orders: records }, next: null }, null, 1)],
    ['pages', jsonLinesOf([{ results: records.slice(0, 150) }, { results: [] }, { results: records.slice(150) }])],
    ['objects back to back', records.map((record) => JSON.stringify(record)).join('')],
    ['indented objects', records.map((record) => JSON.stringify(record, null, 1)).join('\n')],
  ])('reads %s across blocks', async (_, content) => {
    expect((await partOf(content)).csv).toBe(`a,b\n${records.map(({ a, b }) => `${a},${b}\n`).join('')}`);
  });

  it.each([
    [/truncated/, '{"a":1}\n{"a":'],
    [/truncated/, '[{"a":1},'],
    [/truncated/, '{"orders":[{"a":1},'],
    [/truncated/, '{"orders":[{"a":1}]'],
    [/no JSON object/, '[]'],
    [/line 2 is longer than 1 MiB/, jsonLinesOf([{ a: 1 }, { a: 'x'.repeat(2 ** 20) }])],
    [/record 1 is longer than 1 MiB/, JSON.stringify([{ a: 'x'.repeat(2 ** 20) }])],
    [/1,000 columns/, jsonLinesOf(Array.from({ length: 1001 }, (_, at) => ({ [at]: 1 })))],
  ])('is refused with %s', async (reason, content) => {
    expect(await refusalOf(content)).toMatch(reason);
  });
});

describe('Parquet', () => {
  it('writes each type as exact text', async () => {
    const cases = [
      ['9007199254740993', '9007199254740993'],
      ['12345678901234567.8900::DECIMAL(38,4)', '12345678901234567.8900'],
      ['0.1::DOUBLE + 0.2::DOUBLE', '0.3'],
      ['17850::DOUBLE', '17850'],
      ['1.5e-7', '0.00000015'],
      ['1.23456789012346e17', '1.23456789012346E+17'],
      ['2.55::FLOAT', '2.55'],
      ["'nan'::DOUBLE", ''],
      ['NULL::VARCHAR', ''],
      ["DATE '2010-12-01'", '2010-12-01'],
      ["TIMESTAMP '2010-12-01 08:26:00'", '2010-12-01 08:26:00'],
      ["TIMESTAMPTZ '2010-12-01 08:26:00+02'", '2010-12-01 06:26:00+00:00'],
      ["{'a': [1, 2]}", '"{""a"":[1,2]}"'],
      ['[1, 2]', '"[1,2]"'],
      ["encode('é')", 'é'],
      ['\'a\r\n"b"\'', `"a${CELL_CR}${CELL_LF}""b"""`],
    ];
    const names = cases.map((_, at) => `'; ${at}`);
    const part = await partOf(parquetOf(`SELECT ${cases.map(([sql], at) => `${sql} AS "${names[at]}"`)}`));
    expect(part).toMatchObject({ csv: `${names}\n${cases.map(([, text]) => text)}\n`, lineOffset: -1 });
  });

  it('keeps the order of rows over row groups and batches', async () => {
    const blanks = Array.from({ length: 200 }, (_, at) => `NULL::INT AS blank${at}`);
    const file = await parquetOf(`SELECT -range AS id, ${blanks} FROM range(30000)`, 'ROW_GROUP_SIZE 2048');
    const lines = (await partOf(file)).csv.split('\n').slice(1, -1);
    expect(lines.map((line) => line.slice(0, -200)).join()).toBe(Array.from({ length: 30_000 }, (_, at) => -at).join());
  });

  it('is read inside a zip, and with no rows', async () => {
    const part = await partOf(zipOf({ a: await parquetOf('SELECT 1 AS id LIMIT 0') }, { compress: false }));
    expect(part).toMatchObject({ csv: 'id\n', containers: ['zip', 'parquet'] });
  });

  it.each([
    [/truncated/, async () => (await parquetOf([['a'], [1]])).subarray(0, -9)],
    [/longer than 1 MiB/, () => parquetOf("SELECT repeat('x', 2000000) AS a")],
    [/500 times/, () => parquetOf("SELECT repeat('x', 30000) AS a FROM range(10000)")],
  ])('is refused with %s', async (reason, make) => {
    expect(await refusalOf(make())).toMatch(reason);
  });
});
