import { beforeAll, expect, it } from 'vitest';
import { jsonLinesOf, workbookOf } from '../../support/containers.js';
import { silverLakeOf } from '../../support/lake.js';

// The same three orders in each shape: 2 x 4.50 + 12, then 3 x 4.50, then two equal lines of 1.25.
const ORDERS = [
  {
    day: '2024-03-14',
    items: [
      ['Mug', 2, 4.5],
      ['Teapot', 1, 12],
    ],
  },
  { day: '2024-03-15', items: [['Mug', 3, 4.5]] },
  {
    day: '2024-03-16',
    items: [
      ['Card', 1, 1.25],
      ['Card', 1, 1.25],
    ],
  },
];

const groups = [1, 2].flatMap((n) => [`Item ${n} Name`, `Item ${n} Qty`, `Item ${n} Price`]);

/** Each shape's order numbers start with its name, so that all fit in one lake. */
const SHAPES = {
  nested: () =>
    jsonLinesOf(
      ORDERS.map(({ day, items }, at) => ({
        order_id: `nested-${at}`,
        order_date: day,
        items: items.map(([sku, quantity, price]) => ({ sku, quantity, price })),
      })),
    ),
  wrapped: () =>
    JSON.stringify({
      data: ORDERS.map(({ day, items }, at) => ({
        id: `wrapped-${at}`,
        createdAt: `${day}T10:00:00Z`,
        customer: { id: 40 + at, name: 'First Tester' },
        total: items.reduce((sum, [, quantity, price]) => sum + quantity * price, 0),
        lineItems: items.map(([name, qty, unitPrice], line) => ({ id: 10 * at + line, name, qty, unitPrice })),
      })),
    }),
  groups: () =>
    [
      ['Order ID', 'Date', ...groups],
      ...ORDERS.map(({ day, items }, at) => [`groups-${at}`, day, ...items[0], ...(items[1] ?? ['', '', ''])]),
      [],
    ].join('\n'),
  sheets: () =>
    workbookOf({
      Orders: [
        ['Shop orders'],
        ['Order ID', 'Order Date', 'Customer ID'],
        ...ORDERS.map(({ day }, at) => [`sheets-${at}`, new Date(day), `c${at}`]),
      ],
      Items: [
        ['Order ID', 'Line Number', 'Product', 'Quantity', 'Unit Price'],
        ...ORDERS.flatMap(({ items }, at) => items.map((item, line) => [`sheets-${at}`, line + 1, ...item])),
      ],
    }),
};

let rows: unknown[][];

beforeAll(async () => {
  const files = await Promise.all(Object.entries(SHAPES).map(async ([name, make]) => [name, await make()]));
  const lake = await silverLakeOf(Object.fromEntries(files));
  rows = await lake.values(`
    SELECT split_part(order_id, '-', 1), count(DISTINCT order_key)::INT, sum(revenue)::DOUBLE, string_agg(DISTINCT sku, ',' ORDER BY sku)
    FROM silver_sales GROUP BY 1`);
});

it.each(Object.keys(SHAPES))('loads every item of %s', (shape) => {
  expect(rows).toContainEqual([shape, 3, 37, 'Card,Mug,Teapot']);
});
