import { beforeAll, describe, expect, it } from 'vitest';
import { csv, HEADER } from '../../support/exports.js';
import { silverLakeOf } from '../../support/lake.js';

const OUTCOMES = `
  SELECT outcome FROM (
    SELECT source_file, line, 'sale' AS outcome FROM silver_sales
    UNION ALL SELECT source_file, line, 'return' FROM silver_returns
    UNION ALL SELECT source_file, line, reason FROM silver_rejects
  ) ORDER BY source_file, line`;

const outcomes = async (lake) => (await lake.values(OUTCOMES)).flat();

describe('typing', () => {
  const readable = [
    [{ customer: ' 17850.0\t' }, { customer_id: '17850' }],
    [
      { customer: '007', sku: '85048.00' },
      { customer_id: '007', sku: '85048' },
    ],
    [
      { customer: '  ', country: '' },
      { customer_id: null, country: null },
    ],
    [
      { name: "\u00a0POPPY'S  T-Light, Café " },
      { description: "POPPY'S  T-Light, Café", description_key: 'poppys tlight café' },
    ],
    [{ sku: '' }, { sku: 'Apron' }],
    [
      { quantity: '+6.0', price: '.1' },
      { quantity: 6, revenue: '0.6000' },
    ],
    [{ quantity: 3, price: '900719925474.0993' }, { revenue: '2702159776422.2979' }],
    [
      { quantity: 1000, price: '0.00125' },
      { unit_price: '0.0013', revenue: '1.2500' },
    ],
    [{ quantity: '1.6' }, { quantity: 1, measure: '1.60000000', revenue: '4.0000' }],
    [
      { quantity: '0.35 kg', price: '19.99' },
      { quantity: 1, measure: '0.35000000', revenue: '6.9965' },
    ],
    [{ customer: 'Walk-in' }, { customer_id: null }],
    [{ customer: '0.0' }, { customer_id: null }],
    [{ price: '0.00025' }, { revenue: '0.0003' }],
    [
      { quantity: 100000, price: '0.00001' },
      { unit_price: '0.0000', revenue: '1.0000' },
    ],
    [{ quantity: 3, price: '2.5499999999999998' }, { revenue: '7.6500' }],
    [{ at: '2024-02-29T23:59:59.25' }, { ordered_at: '2024-02-29 23:59:59.25' }],
    [{ at: '2024/3/5 7:04' }, { ordered_at: '2024-03-05 07:04:00' }],
  ];
  const unreadable = [
    [{ order: ' ' }, 'missing_order_id', null],
    [{ sku: '', name: '' }, 'missing_product', null],
    ...['0x10', '1_000', '1e3', '9'.repeat(20)].map((quantity) => [{ quantity }, 'bad_quantity', quantity]),
    [{ quantity: '' }, 'bad_quantity', null],
    ...['1_0', 'NaN', '1.2.3', '9'.repeat(15)].map((price) => [{ price }, 'bad_price', price]),
    [{ quantity: 1000000, price: '999999999999' }, 'bad_price', '999999999999'],
    ...['2023-02-29', '2024-01-01 24:00', 'infinity', '0024-01-01', '13/13/2024'].map((at) => [{ at }, 'bad_date', at]),
  ];
  let lake = null;

  beforeAll(async () => {
    lake = await silverLakeOf({
      'a.csv': csv([...readable, ...readable, ...unreadable].map(([cells], order) => ({ order, ...cells }))),
    });
  });

  it.each(readable.map((row, index) => [...row, index + 2]))('reads %j as %j', async (_, expected, line) => {
    expect(await lake.query(`FROM silver_sales WHERE line = ${line}`)).toMatchObject([expected]);
  });

  it.each(unreadable.map((row, index) => [...row, 2 * readable.length + index + 2]))(
    'quarantines %j as %s',
    async (_, reason, value, line) => {
      expect(await lake.query(`FROM silver_rejects WHERE line = ${line}`)).toMatchObject([
        { source_file: 'a.csv', disposition: 'quarantined', reason, value },
      ]);
    },
  );
});

describe('policies', () => {
  const file = csv([
    {},
    { name: ' Apron ' },
    { quantity: 0, price: -1 },
    { order: 2, price: -1, customer: '' },
    { price: 0, customer: '' },
    { customer: '', name: '' },
    { name: '' },
    { order: 3, quantity: -2 },
    { order: 'C9', quantity: 3 },
    { quantity: 0, price: -1 },
  ]);
  const start = (duplicate) => ['sale', duplicate, 'zero_quantity', 'negative_price'];

  it.each([
    [{ policy: 'standard' }, [...start('duplicate'), 'free_item', 'sale', 'sale', 'return', 'return', 'duplicate']],
    [
      { policy: 'known-customers' },
      [...start('duplicate'), 'free_item', 'no_customer', 'sale', 'return', 'return', 'duplicate'],
    ],
    [
      { policy: 'as-invoiced' },
      [...start('sale'), 'no_customer', 'no_customer', 'no_description', 'return', 'return', 'zero_quantity'],
    ],
    [{ policy: 'impute' }, [...start('sale'), 'sale', 'sale', 'sale', 'return', 'return', 'zero_quantity']],
    [
      { cleaning: { zeroQuantity: 'keep', duplicate: 'keep' } },
      [
        'sale',
        'sale',
        'negative_price',
        'negative_price',
        'free_item',
        'sale',
        'sale',
        'return',
        'return',
        'negative_price',
      ],
    ],
  ])('%j applies the first rule that fits', async (config, expected) => {
    expect(await outcomes(await silverLakeOf({ 'a.csv': file }, config))).toEqual(expected);
  });

  it('stores returns as positive figures', async () => {
    const lake = await silverLakeOf({ 'a.csv': file });
    expect(await lake.values('SELECT quantity, amount FROM silver_returns ORDER BY line')).toEqual([
      [2, '5.0000'],
      [3, '7.5000'],
    ]);
  });

  it('rebuilds every file when the policy changes, and says so', async () => {
    const lake = await silverLakeOf({ 'a.csv': file });
    const other = csv([{ at: '2020-01-01' }]);
    const { notes } = await lake.load({ 'b.csv': other }, { policy: 'as-invoiced' });
    expect(notes).toEqual([expect.stringContaining('rebuilt from bronze')]);
    expect(await lake.contents()).toEqual(
      await (await silverLakeOf({ 'a.csv': file, 'b.csv': other }, { policy: 'as-invoiced' })).contents(),
    );
  });
});

describe('a line whose quantity, price and total are all negative', () => {
  it('is a return', async () => {
    const rows = [
      { quantity: 2, total: '5.00' },
      { order: 2, quantity: -2, price: '-2.50', total: '-5.00' },
    ];
    const lake = await silverLakeOf({ 'a.csv': csv(rows, `${HEADER},Line Total`) });
    expect(await lake.values('SELECT quantity, amount FROM silver_returns')).toEqual([[2, '5.0000']]);
  });
});

describe('duplicates', () => {
  it('are equal in every trimmed column, mapped or not, an unnamed index aside', async () => {
    const rows = [
      { note: 'x' },
      { note: ' x ' },
      { note: 'y' },
      { price: '2.5', note: 'x' },
      { note: '' },
      { note: ' ' },
    ];
    const text = csv(rows, `${HEADER},Note`).replace(/^(?=.)/gm, (_, at) => (at === 0 ? ',' : `${at},`));
    expect(await outcomes(await silverLakeOf({ 'a.csv': text }))).toEqual([
      'sale',
      'duplicate',
      'sale',
      'sale',
      'sale',
      'duplicate',
    ]);
  });
});

describe('overlapping files', () => {
  it('count a sale as often as the file that holds it most often, the later winning a tie', async () => {
    const lake = await silverLakeOf({ 'a.csv': csv([{}, {}, { order: 2 }, { order: 3 }]) }, { policy: 'as-invoiced' });
    await lake.load({ 'b.csv': csv([{ name: 'Renamed' }, { order: '2.0', price: '2.5' }, { order: 3, quantity: 2 }]) });
    expect(await outcomes(lake)).toEqual(['sale', 'sale', 'overlap', 'sale', 'overlap', 'sale', 'sale']);
    expect(await lake.values('SELECT sales_rows, rejected_rows FROM ops_files ORDER BY source_file')).toEqual([
      [3, 1],
      [2, 1],
    ]);
  });
});
