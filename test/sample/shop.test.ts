import { createHash } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DAYS } from '../../lib/sample/calendar.js';
import { orderRows } from '../../lib/sample/csv.js';
import { orderSource } from '../../lib/sample/orders.js';
import { PRODUCTS } from '../../lib/sample/products.js';
import { sampleShop } from '../../lib/sample/shop.js';
import { hasImpossibleDate, isShort, shopRows, shopText } from './rows.js';

describe('the sample shop as a file', () => {
  it('starts with the header', () => {
    expect(sampleShop({ rows: 1, seed: 1 }).next().value).toBe(
      'Invoice,StockCode,Description,Quantity,InvoiceDate,Price,Customer ID,Country,Category,Unit Cost,Currency,Channel,Priority,Ship Method\n',
    );
  });

  it('has exactly the rows asked for, in time order, and ends on a whole one', () => {
    const sizes = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 3000 }));
    fc.assert(
      fc.property(sizes, fc.integer({ min: 0, max: 0xffff_ffff }), (size, seed) => {
        const rows = shopRows(size, seed);
        expect(rows).toHaveLength(size);
        expect(isShort(rows.at(-1))).toBe(false);
        const times = rows.filter((row) => !isShort(row) && !hasImpossibleDate(row)).map((row) => row.InvoiceDate);
        expect(times).toEqual(times.toSorted());
        expect(times.filter((time) => !/^202[45]-\d\d-\d\d \d\d:\d\d:00$/.test(time))).toEqual([]);
      }),
      { numRuns: 30, seed: 1, examples: [[1, 0]] },
    );
  });

  it('writes a row in full where a short one would be the last', () => {
    const garbled = { product: PRODUCTS[0], quantity: 1, pricePence: 100, costPence: 50, flaw: 'too_few_fields' };
    const order = { ...orderSource(1, 10)(0, DAYS[0]), lines: [garbled, garbled, garbled] };
    const text = orderRows(order, { day: DAYS[0], time: '09:00:00' }, 2).join('');
    expect(parse(text, { relax_column_count: true }).map((fields) => fields.length)).toEqual([4, 14]);
  });

  it('gives the same bytes for a seed on every machine', () => {
    expect(createHash('sha256').update(shopText(5000, 7)).digest('hex')).toMatchInlineSnapshot(
      `"c31b3d2416d663b934d0f107865646f979404c1577ecd8f92abe4f73aac38552"`,
    );
  });

  it('gives another history for another seed', () => {
    expect(new Set([0, 1, 2, 0xffff_ffff].map((seed) => shopText(200, seed))).size).toBe(4);
  });

  it.each([500, 20_000])('covers all 24 months with %i rows', (size) => {
    const dated = shopRows(size).filter((row) => !isShort(row));
    expect(new Set(dated.map((row) => row.InvoiceDate.slice(0, 7))).size).toBe(24);
  });

  it('yields small batches of whole lines, however large the shop', () => {
    const shop = sampleShop({ rows: 5_000_000_000, seed: 1 });
    for (let count = 0; count < 20; count++) {
      const batch = shop.next().value;
      expect(batch.length).toBeLessThan(100_000);
      expect(batch.endsWith('\n')).toBe(true);
    }
  });
});
