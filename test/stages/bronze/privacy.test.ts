import { createHash, createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { isPersonal } from '../../../lib/sources/personal-data.js';
import { TABLES } from '../../../lib/tables/index.js';
import { csv, HEADER } from '../../support/exports.js';
import { lakeOf } from '../../support/lake.js';

const everything = async (lake) =>
  JSON.stringify(
    await lake.values(TABLES.map(({ name }) => `SELECT to_json(t) FROM ${name} AS t`).join(' UNION ALL ')),
  ) + readFileSync(join(lake.folder, 'ledger', 'ledger.json'), 'utf8');

describe('personal columns', () => {
  it.each([
    'Customer Name',
    'first_name',
    'Billing Address1',
    'Shipping Street',
    'E-Mail',
    'Telefon',
    'Straße',
    'Prénom',
    'Notes',
  ])('include %s', (header) => {
    expect(isPersonal(header, [])).toBe(true);
  });

  it.each(['Product Name', 'Brand Name', 'Store Name', 'City', 'Shipping Method', 'Tax 1 Name'])(
    'do not include %s',
    (header) => {
      expect(isPersonal(header, [])).toBe(false);
    },
  );

  const rows = [
    { who: 'Ada Lovelace', phone: '555-0100', memo: 'write to ada@example.com soon' },
    { who: 'Alan Turing', phone: '555-0100', memo: 'write to ada@example.com soon' },
    { who: ' Alan Turing', phone: '555-0100', memo: 'write to ada@example.com soon' },
    '2,A,Apron,Grace Hopper,555-0199',
  ];
  const file = { 'a.csv': csv(rows, `${HEADER},Customer Name,Phone,Memo`) };

  it('reach no table and not the ledger, and still tell rows apart', async () => {
    const lake = await lakeOf(file);
    expect(await everything(lake)).not.toMatch(/Lovelace|Turing|Hopper|555-01|example\.com/);
    expect(await lake.values('SELECT DISTINCT _rescued FROM bronze_sales WHERE _line < 5')).toEqual([
      ['{"Memo":"write to [e-mail] soon"}'],
    ]);
    expect(await lake.values('SELECT line, reason FROM silver_rejects ORDER BY 1')).toEqual([
      [4, 'duplicate'],
      [5, 'malformed_row'],
    ]);
  });

  it('stay where the config keeps them', async () => {
    const kept = await everything(await lakeOf(file, { keepPersonal: ['customer name'] }));
    expect(kept).toMatch(/Lovelace/);
    expect(kept).not.toMatch(/555-01/);
  });

  it('give way to their hash where they are the only customer id', async () => {
    const of = (header, customer, order) =>
      csv(
        [
          { order, customer },
          { order, sku: 'B', customer: '' },
        ],
        HEADER.replace('Customer ID', header),
      );
    const lake = await lakeOf({
      'a.csv': of('Email', ' Ada@Example.com', 1),
      'b.csv': of('Customer', 'Alan Turing', 2),
    });
    const hash = (text) => createHash('sha256').update(text).digest('hex');
    expect(await lake.values('SELECT customer_id FROM silver_sales ORDER BY order_id, sku')).toEqual([
      [hash('ada@example.com')],
      [null],
      [hash('alan turing')],
      [null],
    ]);
    expect(await everything(lake)).not.toMatch(/turing|example\.com/i);
  });
});

describe('pseudonymized customer ids', () => {
  afterEach(() => vi.unstubAllEnvs());
  const useKey = (key) => vi.stubEnv('BASKETLAKE_CUSTOMER_KEY', key);

  it.each(['a key of ordinary length', 'long '.repeat(20)])(
    'are the HMAC of the id, alike in every feed, under %j',
    async (key) => {
      useKey(key);
      const lake = await lakeOf(
        {
          'a.csv': csv([
            { customer: '17850.0', country: '' },
            { order: 2, customer: '' },
            { order: 3, customer: '5.36E+11' },
            { order: 4, customer: '' },
            '5,A,17850',
          ]),
          'customers.csv': 'customer_id,country\n17850,Peru\n',
        },
        { pseudonymize: true },
      );
      expect(await lake.values("SELECT customer_id FROM v_sales_lines WHERE country = 'Peru'")).toEqual([
        [createHmac('sha256', key).update('17850').digest('hex')],
      ]);
      expect(await lake.values('SELECT reason FROM silver_rejects ORDER BY line')).toEqual([
        ['bad_customer_id'],
        ['malformed_row'],
      ]);
      const stored = await everything(lake);
      expect(stored).not.toMatch(/\b17850\b/);
      expect(stored).not.toContain(key);
    },
  );

  it('refuse a run with another key, no key, or the setting off', async () => {
    useKey('the first secret key');
    const lake = await lakeOf({ 'a.csv': csv([{}]) }, { pseudonymize: true });
    const more = { 'b.csv': csv([{ order: 2 }]) };
    await expect(lake.load(more, { pseudonymize: false })).rejects.toThrow('holds pseudonymized customer ids');
    useKey('some other secret key');
    await expect(lake.load(more)).rejects.toThrow('with another key');
    useKey('');
    await expect(lake.load(more)).rejects.toThrow('BASKETLAKE_CUSTOMER_KEY');
    expect(await lake.values('SELECT count(*) FROM bronze_sales')).toEqual([[1]]);
  });
});
