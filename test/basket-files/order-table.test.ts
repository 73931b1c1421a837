import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { BASKETS, read } from './files.js';

const TABLE = `order_id,note,item_name
1,,whole milk
2,,whole milk
3,x,bread
1,,café
3,,café
3,,whole milk
3,,bread
4,,bread
`;
const DETECTED = { order: 'order_id', item: 'item_name' };
const UNKNOWN = TABLE.replace('order_id', 'Bon №').replace('item_name', 'Ware');
const NAMED = { orderColumn: 'Bon №', itemColumn: 'ware' };

describe('a table of orders and products', () => {
  it.each(
    Object.entries({
      commas: TABLE,
      semicolons: TABLE.replaceAll(',', ';'),
      tabs: TABLE.replaceAll(',', '\t'),
      pipes: TABLE.replaceAll(',', '|'),
      "Excel's sep= line": `sep=;\r\n${TABLE.replaceAll(',', ';')}`,
      'every field quoted': TABLE.replace(/[^,\n]+/g, '"$&"'),
      'a quoted field with delimiters, quotes and lines': TABLE.replace('x', '"a,""b""\n9,,jam;\t"'),
      'quotes inside a field': TABLE.replace('x', '"Best" 12" pan'),
      'padding and trailing delimiters': TABLE.replaceAll(',', ' , ').replaceAll('\n', ' ,\n'),
      'CRLF and blank lines': TABLE.replaceAll('\n', '\r\n\r\n'),
      'CR and no last line end': TABLE.trim().replaceAll('\n', '\r'),
      'UTF-16': Buffer.from(`\ufeff${TABLE}`, 'utf16le'),
      'gzip and a byte-order mark': gzipSync(`\ufeff${TABLE}`),
      'two exports joined': TABLE + TABLE,
    }),
  )('is detected with %s', async (_, content) => {
    expect(await read(content)).toEqual({ lists: BASKETS, warnings: [], columns: DETECTED });
  });

  it('is read by the columns that the user names, below title lines', async () => {
    const expected = { lists: BASKETS, warnings: [], columns: { order: 'Bon №', item: 'Ware' } };
    expect(await read(UNKNOWN, NAMED)).toEqual(expected);
    expect(await read(`Sales; March\n\n${UNKNOWN}`, NAMED)).toEqual(expected);
    expect((await read(TABLE.replace('item_name', 'Ware'), { itemColumn: 'Ware' })).lists).toEqual(BASKETS);
  });

  it('is read in Windows-1252, header included', async () => {
    const { lists, warnings } = await read(Buffer.from(TABLE.replace('order_id', 'N°'), 'latin1'), {
      orderColumn: 'N°',
    });
    expect([lists, warnings]).toEqual([BASKETS, [expect.stringContaining('Latin-1')]]);
  });

  it('leaves out rows that are incomplete or too wide, and counts no basket for them', async () => {
    const { lists, warnings } = await read(`${UNKNOWN}5,,\n,,jam\n6,a,b,jam\n7,," "\n`, NAMED);
    expect(lists).toEqual(BASKETS);
    expect(warnings).toEqual([
      'left out 3 rows where the order or the item is blank. The first is on line 10.',
      'left out 1 row where there are more fields than headers. The first is on line 12.',
    ]);
  });

  it.each([
    ['lines of several items', 'Transaction,Item\n1,jam,tea\n1,jam\n'],
    ['a column for each item', 'Order,Item 1,Item 2\n1,jam,tea\n1,jam,\n'],
    ['one row for each order', 'order_id,item\n1,jam\n2,tea\n'],
  ])('is not assumed for %s, which stay baskets with a warning', async (_, content) => {
    const { lists, warnings, columns } = await read(content);
    expect([lists.length, columns, warnings]).toEqual([3, undefined, [expect.stringContaining('--order-column')]]);
  });

  it.each([
    [
      UNKNOWN,
      { ...NAMED, itemColumn: 'SKU' },
      'no column "SKU". Give --item-column one of these: "Bon №", "note", "Ware"',
    ],
    [UNKNOWN, { itemColumn: 'Ware' }, 'not clear which column holds the order. Give --order-column'],
    [UNKNOWN, { ...NAMED, orderColumn: 'Ware' }, 'Name two different columns'],
    [UNKNOWN, { ...NAMED, separator: 'space' }, 'Leave out --separator'],
    ['Bon №,Ware\n1,\n', NAMED, 'no row fits the header'],
    ['', NAMED, 'it is empty'],
    [`${TABLE}5,"gift,jam\n6,,tea\n`, {}, 'line 10 opens a quote'],
    [`${TABLE}5,"gift,jam\n6,,"tea"\n`, {}, 'line 10 opens a quote'],
  ])('is refused with the cause: %#', async (content, options, cause) => {
    await expect(read(content, options)).rejects.toThrow(cause);
  });
});
