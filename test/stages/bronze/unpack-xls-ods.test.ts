import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { CFB, utils, write } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { zipOf } from '../../support/containers.js';
import { partOf, refusalOf, unpacked } from './unpacking.js';

describe('an .xls workbook', () => {
  // Written by Python's xlwt. It has a sheet of notes, a sheet with a title, and a hidden one with its columns swapped.
  const gzipped = readFileSync(new URL('unpack-fixtures/two-months.xls.gz', import.meta.url));

  function compoundFile(...streamNames) {
    const file = CFB.utils.cfb_new();
    for (const name of streamNames) CFB.utils.cfb_add(file, name, Buffer.alloc(100));
    return CFB.write(file, { type: 'buffer' });
  }

  it('is read by its number formats, below its title, with its sheets joined', async () => {
    expect(await partOf(gzipped)).toMatchObject({
      csv: 'order,at,name,price,off,paid\n00501,2024-03-14 08:26:00,"Чай, ""green""",0.3,7%,TRUE\n502,2024-04-01 00:00:00,Crème,2.55,,\n',
      containers: ['gzip', 'xls'],
      lineOffset: 2,
      notes: [
        { code: 'title_rows_skipped' },
        { code: 'sheet_joined' },
        { code: 'hidden_sheet' },
        { code: 'sheet_skipped' },
      ],
    });
  });

  it('is never read in part when it is cut off', async () => {
    const rows = [['order'], ...Array.from({ length: 900 }, (_, at) => [at + 1])];
    const book = utils.book_new(utils.aoa_to_sheet(rows), 'A');
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), 'B');
    const bytes = write(book, { type: 'buffer', bookType: 'biff8' });
    expect((await partOf(bytes)).csv.split('\n')).toHaveLength(1802);
    for (let length = 3000; length < bytes.length - 1024; length += 2048 - (length % 1024)) {
      expect(await refusalOf(bytes.subarray(0, length))).toMatch(/^(damaged|truncated)_file/);
    }
  });

  it.each([
    [/^encrypted_file: .*password-protected/, () => compoundFile('EncryptionInfo', 'EncryptedPackage')],
    [/^unsupported_format: .*not a workbook/, () => compoundFile('WordDocument')],
    [/^(damaged|truncated)_file/, () => gunzipSync(gzipped).subarray(0, 2000)],
    [/^file_too_large: .*32 MiB/, () => Buffer.concat([gunzipSync(gzipped)], 2 ** 25 + 1)],
  ])('is refused with %s', async (reason, make) => {
    expect(await refusalOf(make())).toMatch(reason);
  });
});

describe('an .ods workbook', () => {
  const text = (value) => `<table:table-cell office:value-type="string"><text:p>${value}</text:p></table:table-cell>`;
  const typed = (type, attribute, shown, more = '') =>
    `<table:table-cell office:value-type="${type}" office:${attribute} ${more}><text:p>${shown}</text:p></table:table-cell>`;
  const row = (cells, repeats = 1) =>
    `<table:table-row table:number-rows-repeated="${repeats}">${cells.join('')}</table:table-row>`;
  /** LibreOffice ends every sheet with this. */
  const BLANK_GRID = row(['<table:table-cell table:number-columns-repeated="16384"/>'], 1_048_000);

  function odsOf(sheets, { type = 'spreadsheet', entry = '' } = {}) {
    const tables = Object.entries(sheets).map(
      ([name, rows]) => `<table:table table:name="${name}">${rows.join('')}${BLANK_GRID}</table:table>`,
    );
    const root = `manifest:full-path="/" manifest:media-type="application/vnd.oasis.opendocument.${type}"`;
    return zipOf({
      'META-INF/manifest.xml': `<manifest:manifest><manifest:file-entry ${root}/>${entry}</manifest:manifest>`,
      'styles.xml': '<office:document-styles/>',
      'content.xml': `<office:document-content><office:body><office:spreadsheet>${tables.join('')}</office:spreadsheet></office:body></office:document-content>`,
    });
  }

  it('is read by the types of its cells, below its title, also gzipped', async () => {
    const cases = [
      [typed('date', 'date-value="2024-03-14T08:26:00"', '14.03.24'), '2024-03-14 08:26:00'],
      [typed('date', 'date-value="2024-07-01"', '01.07.24'), '2024-07-01 00:00:00'],
      [typed('time', 'time-value="PT18H30M00S"', '18:30'), '18:30:00'],
      [typed('currency', 'value="1234.5"', '1.234,50 €'), '1234.5'],
      [typed('percentage', 'value="0.07"', '7,00 %'), '7%'],
      [typed('float', 'value="501"', '00501'), '00501'],
      [typed('boolean', 'boolean-value="true"', 'WAHR'), 'TRUE'],
      [text('Crème &amp; 茶'), 'Crème & 茶'],
    ];
    const book = await odsOf({
      Sheet: [row([text('Sales')]), row([text('order')]), ...cases.map(([cell]) => row([cell]))],
    });
    const part = await partOf(gzipSync(book));
    expect(part.csv.split('\n').slice(1, -1)).toEqual(cases.map(([, expected]) => expected));
    expect(part).toMatchObject({ containers: ['gzip', 'ods'], lineOffset: 1 });
  });

  it('spells out repeated rows and cells, and makes a part of each header', async () => {
    const twice = typed('float', 'value="2"', '2', 'table:number-columns-repeated="2"');
    const book = odsOf({
      Items: [row([text('order'), text('units')]), row([twice], 2)],
      Orders: [row([text('order')])],
    });
    expect((await unpacked(book)).parts).toMatchObject([
      { member: 'Items', csv: 'order,units\n2,2\n2,2\n' },
      { member: 'Orders' },
    ]);
  });

  it.each([
    [/^too_many_cells/, () => odsOf({ A: [row([text('a'), text('b'), text('c'), text('d')], 1_000_000)] })],
    [/^encrypted_file/, () => odsOf({}, { entry: '<manifest:encryption-data/>' })],
    [/^unsupported_format: .*not a workbook/, () => odsOf({}, { type: 'text' })],
    [/^empty_file/, () => odsOf({ A: [] })],
  ])('is refused with %s', async (reason, make) => {
    expect(await refusalOf(make())).toMatch(reason);
  });
});
