import { beforeAll, describe, expect, it } from 'vitest';
import { SilverLake, silverLakeOf } from '../../support/lake.js';

let orders = 0;

/** A file with these columns after the order, product and date. Each row is an order of its own. */
const table = (header, ...rows) =>
  [`Order;Item;Date;${header}`, ...rows.map((row) => `${++orders};Mug;2024-03-15;${row}`), ''].join('\n');

const priced = (...prices) => table('Qty;Price', ...prices.map((price) => `1;${price}`));

/** For each file, its sales as `revenue currency` and its other rows' verdicts; or why it is not loaded. */
async function outcomes(lake) {
  const rows = await lake.values(`
    SELECT source_file, list(outcome ORDER BY line) FROM (
      SELECT source_file, line, CAST(revenue AS DOUBLE) || replace(' ' || currency, ' XXX', '') AS outcome FROM silver_sales
      UNION ALL SELECT source_file, line, 'return' FROM silver_returns
      UNION ALL SELECT source_file, line, reason FROM silver_rejects
    ) GROUP BY 1`);
  const others = await lake.values(
    "SELECT source_file, status || ': ' || message FROM ops_files WHERE status <> 'loaded'",
  );
  return Object.fromEntries([...rows.map(([name, list]) => [name, list.join(', ')]), ...others]);
}

describe('with no settings', () => {
  const cases = [
    ['a decimal comma settles the thousands', priced('1.234', '2,50'), '1234.0, 2.5'],
    ['a decimal point settles the thousands', priced('1,234', '2.50'), '1234.0, 2.5'],
    ['three decimals alone wait', priced('1,234'), /^waiting.*"1,234" on line 2.*--decimal-mark/],
    ['marks that disagree wait', priced('2,50', '3.50'), /^waiting.*disagree.*--decimal-mark/],
    ['one slip among many is rejected', priced('2,50', ...Array(20).fill('3.50')), `bad_price${', 3.5'.repeat(20)}`],
    ['a dash for the cents is no minus', priced('12,-', '1.200,-'), '12.0, 1200.0'],
    ['a percent sign makes a share', table('Qty;Price;Discount', '2;50;10%', '2;50;150%'), '90.0, bad_discount'],
    ['a header can make a percentage', table('Qty;Price;Discount %', '2;50;10', '2;50;0.5'), '90.0, 99.5'],
    ['a header can make an amount', table('Qty;Price;Discount Amount', '2;50;0.5'), '99.5'],
    ['a small bare discount waits', table('Qty;Price;Rabatt', '2;50;0.1'), /^waiting.*--discount-as/],
    ['a line total is not discounted again', table('Qty;Sales;Discount', '2;90;0.1'), '90.0'],
    ['a rate of tax costs no row', table('Qty;Price;VAT', '1;5;19%', '1;5;lots'), '5.0, bad_tax'],
    ['each sign keeps its currency', priced('£5', '6 €', '$7', '8'), '5.0 GBP, 6.0 EUR, 7.0, 8.0'],
    ["one sign is the whole file's", priced('£5', '6'), '5.0 GBP, 6.0 GBP'],
    ['a header names the currency', table('Qty;Price (EUR)', '1;5'), '5.0 EUR'],
    ['two signs that name no currency are refused', priced('$5', '¥600'), /^refused.*Currency column/],
    ['a column tells such signs apart', table('Qty;Price;Currency', '1;$5;usd', '1;¥6;JPY'), '5.0 USD, 6.0 JPY'],
    ['Credit beside Invoice is a return', table('Qty;Price;Type', '1;5;Invoice', '1;5;Credit'), '5.0, return'],
    ['Credit beside Cash is refused', table('Qty;Price;Type', '1;5;Cash', '1;5;Credit'), /^refused.*line_type/],
    ['a rounded id is rejected', `${priced(5)}5.36E+11;Mug;2024-03-15;1;5\n`, '5.0, bad_order_id'],
    [
      'a second header and a total are no sales',
      `${priced(5)}${priced(6)}Total;;;2;11`,
      '5.0, repeated_header, 6.0, totals_row',
    ],
    [
      'a header in another order is refused',
      priced(5) + table('Price;Qty', '6;1'),
      /^refused.*line 3 is a second header/,
    ],
    ['half the rows may be unreadable', priced(5, 'free'), '5.0, bad_price'],
    ['more than half may not', priced(5, 'free', 'ask'), /^refused: 2 of its 3 rows.*"free".*maxUnreadable/],
  ] as const;
  let found = {};

  beforeAll(async () => {
    found = await outcomes(await silverLakeOf(Object.fromEntries(cases.map(([title, text]) => [title, text]))));
  });

  it.each(cases)('%s', (title, _, expected) => {
    expect(found[title]).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
  });
});

describe.each([
  {
    name: 'decimalMark',
    open: priced('1,234'),
    telling: priced('2,50'),
    values: [',', '.'],
    revenues: ['1.234', '1234.0'],
  },
  {
    name: 'discountAs',
    open: table('Qty;Price;Discount', '2;50;0.1'),
    telling: table('Qty;Price;Discount', '2;50;5'),
    values: ['amount', 'fraction'],
    revenues: ['99.9', '90.0'],
  },
])('an open $name', ({ name, open, telling, values, revenues }) => {
  it('is settled by the setting, and corrected by a rebuild', async () => {
    const lake = await silverLakeOf({ open });
    const { notes } = await lake.load({}, { [name]: values[0] });
    expect(notes).toEqual([expect.stringContaining('as the setting says')]);
    expect(await outcomes(lake)).toEqual({ open: revenues[0] });
    await lake.run([], { [name]: values[1] }, { rebuild: true, resettle: [name] });
    expect(await outcomes(lake)).toEqual({ open: revenues[1] });
  });

  it('is settled by another file with its header', async () => {
    const lake = new SilverLake();
    const { notes } = await lake.load({ open, telling });
    expect(notes).toContainEqual(expect.stringMatching(/^open: .*like the other files/));
    expect(await outcomes(lake)).toMatchObject({ open: revenues[0] });
  });
});

describe('settings', () => {
  it("give a shared sign the config's currency only where that currency uses it", async () => {
    const lake = await silverLakeOf({ a: priced('$5', '6 €', '7') }, { currency: 'EUR' });
    expect(await outcomes(lake)).toEqual({ a: '5.0, 6.0 EUR, 7.0 EUR' });
    await lake.rebuild({ currency: 'CAD' });
    expect(await outcomes(lake)).toEqual({ a: '5.0 CAD, 6.0 EUR, 7.0 CAD' });
  });

  it('name the code page, the share of unreadable rows, and a column to leave alone', async () => {
    const lake = await silverLakeOf(
      {
        a: Buffer.from(priced('5 z\xb3', 'free', 'ask'), 'latin1'),
        b: table('Qty;Price;Type', '1;5;Cash', '1;6;Credit'),
      },
      { encoding: 'windows-1250', maxUnreadable: 0.9, columns: { line_type: null } },
    );
    expect(await outcomes(lake)).toEqual({ a: '5.0 PLN, bad_price, bad_price', b: '5.0, 6.0' });
  });
});
