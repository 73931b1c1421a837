import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { jsonLinesOf, workbookOf } from '../../support/containers.js';
import { partOf, unpacked } from './unpacking.js';

/** The named columns of each row of a part. */
const columnsOf = ({ csv }, ...names) => parse(csv, { columns: true }).map((row) => names.map((name) => row[name]));

describe('nested items', () => {
  const first = {
    id: 1,
    date: '2024-03-14',
    items: [
      { sku: 'A', quantity: 2 },
      { sku: 'B', size: { eu: 40 } },
    ],
  };
  const second = { id: 2, date: '2024-03-15', items: [] };

  it.each([
    ['JSON Lines', jsonLinesOf([first, second])],
    ['an array', JSON.stringify([first, second])],
    ['a wrapper', JSON.stringify({ id: 'export-1', date: '2024-04-01', orders: [first, second] })],
    ['a wrapper whose list is called items', JSON.stringify({ items: [first, second], total_count: 2 })],
  ])('become rows with their source, from %s', async (_, content) => {
    expect(await partOf(content)).toMatchObject({
      csv:
        'id,date,_source_line,items.sku,items.quantity,line_number,items.size.eu\n' +
        '1,2024-03-14,1,A,2,1,\n1,2024-03-14,1,B,,2,40\n2,2024-03-15,2,,,,\n',
      notes: [],
    });
  });

  it('are read from one order, bare or as an API returns it', async () => {
    const order = { id: 7, line_items: [{ sku: 'A' }, { sku: 'B' }] };
    for (const content of [order, { order }]) {
      const part = await partOf(JSON.stringify(content, null, 1));
      expect(columnsOf(part, 'id', 'line_items.sku')).toEqual([
        ['7', 'A'],
        ['7', 'B'],
      ]);
    }
  });

  it('keep every digit, and the line of JSON Lines past a bad one', async () => {
    const { csv } = await partOf('{"id":1,"lines":[{"qty":1}]}\noops\n{"id":2,"lines":[{"qty":9007199254740993}]}\n');
    expect(csv).toBe('id,_source_line,lines.qty,line_number\n1,1,1,1\n"oops"\n2,3,9007199254740993,1\n');
  });

  it.each([{ financial_status: 'paid' }, { cart_tax: '0' }])(
    "leave out the tokens of a platform's order %j",
    async (mark) => {
      const secrets = {
        token: 's3cret',
        order_key: 's3cret',
        order_status_url: 's3cret',
        client_details: { ip: 's3cret' },
      };
      const { csv } = await partOf(JSON.stringify([{ id: 'kept', ...mark, ...secrets, line_items: [{ sku: 'A' }] }]));
      expect(csv).toContain('kept');
      expect(csv).not.toContain('s3cret');
    },
  );

  it('are told from other lists, which a note names', async () => {
    const order = { id: 1, tax_lines: [{ price: 1 }], refunds: [{ quantity: 1 }], waren: [{ menge: 3 }] };
    const part = await partOf(JSON.stringify({ orders: [order], returns: [{ id: 1 }] }));
    expect(columnsOf(part, 'waren.menge')).toEqual([['3']]);
    expect(part.notes).toEqual([
      { code: 'json_lists_skipped', message: expect.stringContaining('"returns", "tax_lines", "refunds"') },
    ]);
  });

  it.each([
    ['an order line', { sku: 'A', quantity: 1, date: '2024-03-14', items: [{ sku: 'part', quantity: 4 }] }],
    ['a return', { order_id: 1, returned_at: '2024-03-14', items: [{ sku: 'A', quantity: 1 }] }],
    ['a product', { sku: 'A', name: 'Tea', category_code: 'T', items: [{ sku: 'A-1' }] }],
    ['a customer', { customer_id: 1, country: 'FR', orders: [{ sku: 'A' }] }],
  ])('stay as text in %s', async (_, record) => {
    const [header, row, ...more] = parse((await partOf(jsonLinesOf([record]))).csv);
    expect([header, row.at(-1), more]).toEqual([Object.keys(record), JSON.stringify(Object.values(record).at(-1)), []]);
  });
});

describe("Shopify's refunds", () => {
  const paidBack = (amount, status = 'success') => ({ kind: 'refund', status, amount });
  const item = (line_item_id, quantity, subtotal, total_tax) => ({ line_item_id, quantity, subtotal, total_tax });
  const refundsOf = async (refund, more = {}) => {
    const line_items = [
      { id: 1, sku: 'A', quantity: 3 },
      { id: 2, sku: null, name: 'Gift wrap', quantity: 1 },
    ];
    const refunds = [{ created_at: '2024-04-02', ...refund }];
    const order = { name: '#1', financial_status: 'partially_refunded', line_items, refunds, ...more };
    const [, part] = (await unpacked(JSON.stringify({ orders: [order] }))).parts;
    return (
      part &&
      columnsOf(part, 'order.name', 'refund.created_at', 'refund.sku', 'refund.quantity', 'refund.amount').map((row) =>
        row.join(),
      )
    );
  };

  it('name each returned item, and are not counted again by their payment', async () => {
    const refund = {
      refund_line_items: [item(1, 2, 20, 2), item(2, 1, 3, 0)],
      order_adjustments: [{ kind: 'shipping_refund', amount: '-5.00', tax_amount: '-0.50' }],
      transactions: [paidBack('30.50')],
    };
    expect(await refundsOf(refund)).toEqual(['#1,2024-04-02,A,2,', '#1,2024-04-02,Gift wrap,1,']);
  });

  it('have a row for money beyond the items, whose price may include tax', async () => {
    const refund = { refund_line_items: [item(1, 1, 11, 1)], transactions: [paidBack('15.00')] };
    expect((await refundsOf(refund, { taxes_included: true }))[1]).toBe('#1,2024-04-02,,,4.0000');
    expect((await refundsOf(refund))[1]).toBe('#1,2024-04-02,,,3.0000');
  });

  it("are converted from the customer's currency", async () => {
    const totals = { total_price: '30.00', total_price_set: { presentment_money: { amount: '300.00' } } };
    expect(await refundsOf({ transactions: [paidBack('50.00')] }, totals)).toEqual(['#1,2024-04-02,,,5.0000']);
  });

  it('make no file where the only one failed', async () => {
    expect(await refundsOf({ transactions: [paidBack('9.00', 'failure')] })).toBeUndefined();
  });
});

describe('packed items', () => {
  const ITEM = ['line_items.name', 'line_items.quantity', 'line_items.total', 'line_number', '_source_line'];

  it("are read from WooCommerce's columns, with the refunds summed", async () => {
    const part = await partOf(
      'order_id,note,refund_items,line_item_1,line_item_2\r\n' +
        '1,"two\r\nlines",amount:1.10|reason:a;amount:2.20|reason:b,"name:Cap | Red, ""XL""|quantity:2|total:16.00|meta:x:total:9",name:Belt|quantity:1|total:10.00\r\n' +
        '\r\n2,,,,\r\n',
    );
    expect(columnsOf(part, 'order_id', 'refunded_total', ...ITEM)).toEqual([
      ['1', '3.3000', 'Cap | Red, "XL"', '2', '16.00', '1', '2'],
      ['1', '3.3000', 'Belt', '1', '10.00', '2', '2'],
      ['2', '0.0000', '', '', '', '1', '5'],
    ]);
  });

  it.each([
    ['one column', 'order,line_items\n1,id:8|name:Cap|quantity:2|total:16;id:9|name:Belt|quantity:1|total:10\n'],
    [
      'numbered groups',
      `order,${[1, 2, 3].flatMap((n) => ['Name', 'Quantity', 'Total'].map((name) => `Product Item ${n} ${name}`))}\n1,Cap,2,16,Belt,1,10,,0,\n`,
    ],
    [
      "BigCommerce's product details",
      'order,Product Details\n1,"Product ID: 1, Product Qty: 2, Product Name: Cap, Product Variation Details: Size: S, Hue: Red, ' +
        'Product Total Price: 16|Product ID: 2, Product Qty: 1, Product Name: Belt, Product Total Price: 10"\n',
    ],
  ])('are read from %s, also in a workbook', async (_, csv) => {
    const expected = [
      ['Cap', '2', '16', '1', '2'],
      ['Belt', '1', '10', '2', '2'],
    ];
    expect(columnsOf(await partOf(csv), ...ITEM)).toEqual(expected);
    expect(columnsOf(await partOf(workbookOf({ Sheet: parse(csv) })), ...ITEM)).toEqual(expected);
  });

  it('keep their encoding and delimiter, and a last row that was cut off', async () => {
    const { bytes } = await partOf(Buffer.from('a;b;line_item_1\n1;2,5;name:Cr\xe8me \xe0|quantity:1\n2;3', 'latin1'));
    expect(bytes.toString('latin1').split('\n').slice(1)).toEqual(['1;"2,5";Cr\xe8me \xe0;;;1;;;;1;2', '"2;3"']);
  });

  it('lose no row of a file that is read in several batches', async () => {
    const orders = Array.from({ length: 300 }, (_, at) => `${at},"${'x'.repeat(9000)}\n",name:A|quantity:1\n`);
    const part = await partOf(`order,note,line_item_1\n${orders.join('')}`);
    const ends = part.csv.match(/,\d+$/gm);
    expect(ends).toEqual(orders.map((_, at) => `,${2 + 2 * at}`));
  });

  it.each(['order,Product Details\n1,A fine cap\n', 'order,sku,quantity,line_item_1\n1,A,2,name:Cap|quantity:2\n'])(
    'are not looked for in %j',
    async (csv) => {
      expect(await partOf(csv)).toMatchObject({ csv, containers: [] });
    },
  );
});
