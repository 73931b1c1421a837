import { beforeAll, describe, expect, it } from 'vitest';
import { localWarehouse } from '../../../lib/lake/local/local-lake.js';
import { totalChecks, totalFindings } from '../../../lib/ledger/accounts.js';
import { readLedger } from '../../../lib/ledger/store.js';
import { SilverLake, uploadOf } from '../../support/lake.js';

// Each situation is one order number, and all of them share one lake. The files are in the order of their upload.

const LINES = 'Order ID,Order Date,SKU,Quantity,Unit Price,Customer ID,Store,Transaction Type,Order Status';
const REFUNDS = 'Order ID,Order Date,Refund Date,SKU,Quantity,Refund Amount';
const SHOPIFY =
  'Name,Financial Status,Subtotal,Shipping,Taxes,Total,Discount Amount,Refunded Amount,Created at,Lineitem sku,Lineitem name,Lineitem quantity,Lineitem price';
const HEADERS = {
  refundsFirst: REFUNDS,
  lines: LINES,
  shopify: SHOPIFY,
  laterLines: LINES,
  laterShopify: SHOPIFY,
  refunds: REFUNDS,
};

const JAN = '2025-01-20 10:00';
const FEB = '2025-02-18 09:00';
const MAR = '2025-03-25 09:00';

const sale = (sku, quantity, price, { at = JAN, customer = 'c', store = '', type = 'Sale', status = '' } = {}) =>
  [at, sku, quantity, price, customer, store, type, status].join();
const refundRow = (sku, quantity, price, at = FEB) => sale(sku, quantity, price, { at, type: 'Refund' });
const refund = (at, { sku = '', quantity = '', amount = '', orderedAt = '' } = {}) =>
  [orderedAt, at, sku, quantity, amount].join();

/** An order's rows in a Shopify export. A line is `[sku, quantity, price, name]`. */
function shopifyOrder(
  { status = 'paid', subtotal, shipping = 0, tax = 0, total, discount = 0, refunded = 0 },
  ...lines
) {
  const amounts = [status, subtotal, shipping, tax, total ?? subtotal + shipping + tax, discount, refunded];
  return lines.map(([sku, quantity, price, name = sku], index) =>
    [...amounts.map((amount) => (index === 0 ? amount : '')), JAN, sku, name, quantity, price].join(),
  );
}

/** `net` has the net revenue and the net units of each month and product. */
const SITUATIONS = {
  'an amount, and then the whole order': {
    lines: [sale('A', 2, 20), sale('B', 1, 60)],
    refunds: [refund(FEB, { amount: 10 }), refund(MAR)],
    net: { '1 A': [40, 2], '1 B': [60, 1], '2 A': [-4, 0], '2 B': [-6, 0], '3 A': [-36, -2], '3 B': [-54, -1] },
  },
  'a product, and then an amount that only the other product can bear': {
    lines: [sale('A', 1, 40), sale('B', 1, 60)],
    refunds: [refund(FEB, { sku: 'A' }), refund(MAR, { amount: 70 })],
    net: { '1 A': [40, 1], '1 B': [60, 1], '2 A': [-40, -1], '3 B': [-60, 0] },
    findings: { refund_cut_off: 10 },
  },
  'three thirds of a line': {
    lines: [sale('A', 3, 4), sale('COUPON', 1, -2)],
    refunds: [1, 2, 3].map(() => refund(FEB, { sku: 'A', quantity: 1 })),
    net: { '1 A': [10, 3], '2 A': [-10, -3] },
  },
  'a refund that was uploaded before its order, and restated after it': {
    refundsFirst: [refund(FEB, { amount: 10 }), refund(MAR, { amount: 5 })],
    lines: [sale('A', 1, 100)],
    refunds: [refund(FEB, { amount: 12 })],
    net: { '1 A': [100, 1], '2 A': [-12, 0], '3 A': [-5, 0] },
  },
  'a refund whose number two stores have': {
    lines: [sale('A', 1, 10, { store: 'North' }), sale('A', 1, 20, { store: 'South', at: FEB })],
    refundsFirst: [refund(MAR, { amount: 5 })],
    net: { '1 A': [10, 1], '2 A': [20, 1] },
    findings: { refund_of_several_orders: 5 },
  },
  "a refund whose order's date tells the stores apart": {
    lines: [sale('A', 1, 10, { store: 'North' }), sale('A', 1, 20, { store: 'South', at: FEB })],
    refunds: [refund(MAR, { orderedAt: '2025-02-18' })],
    net: { '1 A': [10, 1], '2 A': [20, 1], '3 A': [-20, -1] },
  },
  'a refund with no order': { refunds: [refund(FEB, { amount: 7 })], net: {}, findings: { refund_without_order: 7 } },
  'a refund of a cancelled order': {
    lines: [sale('A', 1, 10, { status: 'Storniert' })],
    refunds: [refund(FEB, { amount: 10 })],
    net: {},
    findings: { refund_cut_off: 10 },
  },
  'part of a weighed line': {
    lines: [sale('A', 0.5, 20)],
    refunds: [refund(FEB, { sku: 'A', quantity: 0.2 })],
    net: { '1 A': [10, 1], '2 A': [-4, -1] },
  },
  'refund rows that exceed their order, in two exports': {
    lines: [sale('A', 2, 10), refundRow('A', 1, 10)],
    laterLines: [refundRow('A', 1, 10), refundRow('A', -2, -10, MAR)],
    net: { '1 A': [20, 2], '2 A': [-10, -1], '3 A': [-10, -1] },
    findings: { refund_cut_off: 10 },
  },
  'a refund row with no product': {
    lines: [sale('A', 1, 30), sale('B', 1, 10), refundRow('', '', -8)],
    net: { '1 A': [30, 1], '1 B': [10, 1], '2 A': [-6, 0], '2 B': [-2, 0] },
  },
  'an exchange for goods of an earlier order': {
    lines: [sale('A', 1, 30), sale('B', -1, 50)],
    net: { '1 A': [30, 1], '1 B': [-50, -1] },
  },
  "a credit note with another customer's invoice number": {
    lines: [sale('A', 1, 30), sale('A', 2, 30, { at: FEB, customer: 'other', type: 'Credit Note' })],
    net: { '1 A': [30, 1], '2 A': [-60, -2] },
  },
  'a status that says refunded beside the refund itself': {
    lines: [sale('A', 1, 30, { status: 'refunded' })],
    refunds: [refund(FEB, { sku: 'A' })],
    net: { '1 A': [30, 1], '2 A': [-30, -1] },
  },
  'a cancellation in a later export that has only one of the lines': {
    lines: [sale('A', 1, 30, { status: 'paid' }), sale('B', 1, 5, { status: 'paid' })],
    laterLines: [sale('A', 0, '', { status: 'annulée' })],
    net: {},
  },
  'a sale with no store that a store has too': {
    lines: [sale('A', 1, 30)],
    laterLines: [sale('A', 1, 30, { store: 'North' })],
    net: { '1 A': [30, 1] },
  },
  'one sale on two clocks, either side of the end of a month': {
    lines: [sale('A', 1, 30, { at: '2025-01-31 22:00' })],
    laterLines: [sale('A', 1, 30, { at: '2025-02-01 03:00' })],
    net: { '2 A': [30, 1] },
  },
  'a tip and a fee in a type column': {
    lines: [sale('A', 1, 30), sale('', '', 3, { type: 'Tip' }), sale('A', 1, -1, { type: 'Other fee' })],
    net: { '1 A': [30, 1] },
  },
  'a coupon in a refunded order': {
    lines: [sale('A', 2, 30, { status: 'refunded' }), sale('COUPON', 1, -6, { status: 'refunded' })],
    net: { '1 A': [0, 0] },
  },
  'a negative row with a status of refunded, later than its order': {
    lines: [sale('A', 2, 30), sale('A', 1, -30, { at: FEB, status: 'refunded' })],
    net: { '1 A': [60, 2], '2 A': [-30, -1] },
  },
  'a credit note that gives a coupon back too': {
    lines: [refundRow('A', -2, 30), refundRow('COUPON', -1, -6)],
    net: { '2 A': [-54, -2] },
  },
  'a void that is written as a second row': {
    lines: [sale('A', 1, 10), sale('B', 1, 20), sale('B', -1, 20, { type: 'Void' })],
    net: { '1 A': [10, 1] },
  },
  'a store that is spelt in two cases': {
    lines: [sale('A', 1, 10, { store: 'North' })],
    laterLines: [sale('A', 1, 10, { store: 'NORTH' })],
    net: { '1 A': [10, 1] },
  },
  'a coupon that is more than its order': { lines: [sale('A', 1, 3), sale('COUPON', 1, -5)], net: { '1 A': [3, 1] } },
  'tax inside the goods and the shipping, with a refund': {
    shopify: shopifyOrder(
      { status: 'partially_refunded', subtotal: 120, shipping: 12, tax: 22, total: 132, refunded: 66 },
      ['A', 1, 48],
      ['B', 1, 72],
    ),
    net: { '1 A': [20, 1], '1 B': [30, 1] },
    findings: { tax_inside_prices: 20, refund_includes_tax: 16 },
  },
  'a second partial refund, in a later export': {
    shopify: shopifyOrder({ status: 'partially_refunded', subtotal: 100, refunded: 10 }, ['A', 1, 100]),
    laterShopify: shopifyOrder({ status: 'partially_refunded', subtotal: 100, refunded: 25 }, ['A', 1, 100]),
    net: { '1 A': [75, 1] },
  },
  "a listed refund that the export's total includes, and a later one that it does not": {
    shopify: shopifyOrder({ status: 'partially_refunded', subtotal: 100, refunded: 30 }, ['A', 1, 100]),
    refunds: [refund(FEB, { amount: 30 }), refund(MAR, { amount: 5 })],
    net: { '1 A': [100, 1], '2 A': [-30, 0], '3 A': [-5, 0] },
    findings: { refund_counted_once: 30 },
  },
  'a line outside the subtotal under another name than tip': {
    shopify: shopifyOrder({ subtotal: 36, discount: 4, total: 41 }, ['A', 1, 40], ['', 1, 5, 'Donation']),
    net: { '1 A': [36, 1] },
  },
  'an order with equal lines that its file has twice': {
    shopify: [1, 2].flatMap(() => shopifyOrder({ subtotal: 90 }, ['A', 1, 30], ['A', 1, 30], ['A', 1, 30])),
    net: { '1 A': [90, 3] },
  },
  'the worked example of docs/cleaning.md': {
    shopify: shopifyOrder(
      { subtotal: 108, discount: 12, shipping: 12, tax: 20, total: 120 },
      ['MUG', 3, 24],
      ['LAMP', 1, 48],
    ),
    laterShopify: shopifyOrder(
      { subtotal: 84, discount: 12, shipping: 12, tax: 16, total: 96, refunded: 24 },
      ['MUG', 2, 24],
      ['LAMP', 1, 48],
    ),
    refunds: [refund(MAR, { sku: 'LAMP' }), refund(MAR, { sku: 'LAMP' })],
    net: { '1 MUG': [17.5, 2], '1 LAMP': [35, 1], '3 LAMP': [-35, -1] },
    findings: { tax_inside_prices: 14, refund_includes_tax: 6.5, refund_cut_off: 35 },
  },
  'a later export that is cut in mid-order': {
    shopify: shopifyOrder({ subtotal: 50 }, ['A', 1, 20], ['B', 1, 30]),
    laterShopify: shopifyOrder({ subtotal: 50 }, ['A', 1, 20]),
    net: { '1 A': [20, 1], '1 B': [30, 1] },
    findings: { partly_restated: 30 },
  },
};

const situations = Object.entries(SITUATIONS).map(([title, situation], index) => ({
  title,
  order: `N${index}`,
  ...situation,
}));

const FILES = Object.entries(HEADERS).map(([kind, header]) => {
  const rows = situations.flatMap(({ order, [kind]: own = [] }) => own.map((row) => `${order},${row}`));
  return [`${kind}.csv`, `${[header, ...rows].join('\n')}\n`];
});

const NET = `
  SELECT order_id, month(moved_at) || ' ' || sku AS key, CAST(sum(amount) AS DOUBLE) AS amount, CAST(sum(quantity) AS INTEGER) AS quantity
  FROM (
    SELECT order_id, ordered_at AS moved_at, sku, revenue AS amount, quantity FROM silver_sales
    UNION ALL
    SELECT order_id, returned_at, coalesce(shares.sku, r.sku), -coalesce(shares.amount, r.amount), -coalesce(shares.quantity, r.quantity)
    FROM silver_returns AS r LEFT JOIN silver_return_shares AS shares USING (file_id, line, refund_number)
    WHERE r.amount > 0
  ) GROUP BY ALL`;

const CONFIG = { orderNumbers: 'unique' };

describe('the rules for orders', () => {
  let lake;
  let uploads;
  let net;
  let files;

  beforeAll(async () => {
    lake = new SilverLake(CONFIG);
    uploads = FILES.map(([name, content]) => uploadOf(lake.file(name, content)));
    await lake.run(uploads);
    net = await lake.query(NET);
    ({ files } = await readLedger(localWarehouse(lake.folder).store));
  });

  it.each(situations)('count $title', ({ order, net: expected }) => {
    const own = net.filter(({ order_id }) => order_id === order);
    expect(Object.fromEntries(own.map(({ key, amount, quantity }) => [key, [amount, quantity]]))).toEqual(expected);
  });

  it('report each assumption with the amount at stake', () => {
    const expected = {};
    for (const [code, amount] of situations.flatMap(({ findings = {} }) => Object.entries(findings)))
      expected[code] = (expected[code] ?? 0) + amount;
    expect(Object.fromEntries(totalFindings(files).map(({ code, amount }) => [code, Number(amount)]))).toEqual(
      expected,
    );
  });

  it('name the order that does not add up to its subtotal', () => {
    const later = files.find(({ upload }) => upload.name === 'laterShopify.csv');
    expect(totalChecks(later).find(({ name }) => name === 'order_subtotal')).toMatchObject({
      compared: 3,
      agreed: 2,
      fileAmount: '234.0000',
      lakeAmount: '204.0000',
      lines: [5],
    });
  });

  it('give the same tables and accounts where the files are processed in another order, and the months apart', async () => {
    const stepwise = new SilverLake({ ...CONFIG, silverBatchRows: 90 });
    const [refundsFirst, lines, shopify, laterLines, laterShopify, refunds] = uploads;
    await stepwise.run([refundsFirst, laterLines, laterShopify]);
    await stepwise.run([lines, shopify, refunds]);
    expect(await stepwise.contents()).toEqual(await lake.contents());
    const accountsOf = (some) =>
      Object.fromEntries(some.map(({ id, outcomes, accounts }) => [id, { outcomes, accounts }]));
    expect(accountsOf((await readLedger(localWarehouse(stepwise.folder).store)).files)).toEqual(accountsOf(files));
  });
});
