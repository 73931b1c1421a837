import { appendFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { diskVersion } from '../../../lib/lake/local/disk.js';
import { csv, HEADER, line } from '../../support/exports.js';
import { SilverLake, silverLakeOf, uploadOf } from '../../support/lake.js';

describe('bronze', () => {
  it('keeps every row as written, with its file and line', async () => {
    const text = csv(
      [
        { name: ' two\nlines ', customer: '7.0', note: 'a "b"' },
        'too,short',
        { quantity: 'NULL', customer: '', note: '' },
        { order: 2, note: 'c' },
      ],
      `${HEADER},"it's"`,
    );
    const lake = await silverLakeOf({ "o'clock.csv": text });
    expect(
      await lake.values(
        'SELECT _source_file, _line, description, quantity, customer_id, _rescued, _raw FROM bronze_sales ORDER BY _line',
      ),
    ).toEqual([
      ["o'clock.csv", 2, ' two\nlines ', '1', '7.0', '{"it\'s":"a \\"b\\""}', null],
      ["o'clock.csv", 4, null, null, null, null, 'too,short'],
      ["o'clock.csv", 5, 'Apron', 'NULL', null, '{"it\'s":null}', null],
      ["o'clock.csv", 6, 'Apron', '1', '7', '{"it\'s":"c"}', null],
    ]);
    expect(await lake.values('SELECT message FROM ops_files')).toEqual([
      [expect.stringContaining('nothing maps "it\'s"')],
    ]);
  });

  it('maps columns by name in any order, case and spacing, after a byte-order mark', async () => {
    const lake = await silverLakeOf({
      'a.csv': '\ufeff"unit price",QUANTITY, invoice_no ,Invoice Date,stockcode\r\n1.5,4,9,2024-01-02,X\r\n',
    });
    expect(await lake.values('SELECT order_id, sku, revenue, ordered_at FROM silver_sales')).toEqual([
      ['9', 'X', '6.0000', '2024-01-02 00:00:00'],
    ]);
  });

  it('knows a file by its content: under any name, zipped or not, twice in one call', async () => {
    const text = csv([{}, { order: 2 }]);
    const lake = new SilverLake();
    const first = await lake.load({ 'a.csv': text, 'b.csv': text });
    const before = await lake.contents();
    const again = await lake.load({ 'c.dat': gzipSync(text) });
    expect([...first.admissions, ...again.admissions].map(({ status }) => status)).toEqual(['new', 'repeat', 'repeat']);
    expect(await lake.values('SELECT _source_file, count(*) FROM bronze_sales GROUP BY 1')).toEqual([['a.csv', 2]]);
    expect(await lake.contents()).toEqual(before);
  });

  it('takes new bytes under an old name as a new file', async () => {
    const lake = await silverLakeOf({ 'orders.csv': csv([{}]) });
    await lake.load({ 'orders.csv': csv([{ order: 2 }]) });
    expect(await lake.values('SELECT order_id FROM silver_sales ORDER BY 1')).toEqual([['1'], ['2']]);
  });

  it('refuses a file that changes while it is read', async () => {
    const lake = new SilverLake();
    const path = lake.file('growing.csv', csv([{}]));
    const upload = { ...uploadOf(path), version: diskVersion(statSync(path)) };
    appendFileSync(path, `${line({ order: 2 })}\n`);
    expect((await lake.run([upload])).admissions).toMatchObject([
      { status: 'refused', reason: expect.stringContaining('changed') },
    ]);
  });

  it('refuses each kind of bad file with its cause, and loads the good one beside them', async () => {
    const many = csv(Array.from({ length: 2000 }, (_, order) => ({ order })));
    const damaged = gzipSync(many).fill(0xff, 200, 260);
    const bad = {
      'empty.csv': ['', /empty/],
      'blank.csv': ['\ufeff\n \n', /empty/],
      'header.csv': [`${HEADER}\n`, /no rows/],
      'photo.csv': [Buffer.from(Array.from({ length: 9000 }, (_, n) => (n * 37) % 256)), /binary/],
      'cut.csv.gz': [gzipSync(many).subarray(0, 3000), /truncated/],
      'damaged.csv.gz': [damaged, /damaged|truncated/],
      'cut.csv': [many.slice(0, -30), /truncated: line 2001/],
      'other.csv': ['when,what\n1,2\n', /no column for the date.*Its columns are "when", "what"/],
      'twice.csv': [csv([], `${HEADER},PRICE`), /"Price", "PRICE" could each be/],
      'long.csv': [csv([{ name: 'x'.repeat(2 ** 20) }]), /longer than 1 MiB/],
    };
    const files = Object.fromEntries(Object.entries(bad).map(([name, [content]]) => [name, content]));
    const lake = await silverLakeOf({ ...files, 'good.csv': csv([{}]) }, { chunkMiB: 0.1 });

    const messages = Object.fromEntries(
      await lake.values("SELECT source_file, message FROM ops_files WHERE status = 'refused'"),
    );
    expect(messages).toEqual(
      Object.fromEntries(Object.entries(bad).map(([name, [, cause]]) => [name, expect.stringMatching(cause)])),
    );
    expect(
      await lake.values('SELECT _source_file FROM bronze_sales UNION ALL SELECT source_file FROM silver_sales'),
    ).toEqual([['good.csv'], ['good.csv']]);
  });
});
