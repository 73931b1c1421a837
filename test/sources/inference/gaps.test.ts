import { describe, expect, it } from 'vitest';
import { headOf, mapping } from '../mapped.js';

const GOODS = ['Tea', 'Pot', 'Cup', 'Jam'];

/** A table of 40 rows, with a function of the row's number for each column. */
function table(columns: Record<string, (row: number) => unknown>) {
  const rows = Array.from({ length: 40 }, (_, row) => Object.values(columns).map((cell) => cell(row)));
  return [Object.keys(columns), ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}

const codesOf = (text: string, config = {}) => headOf(text, config).notices.map(({ code }) => code);

/** Orders of two lines. */
const LINES = {
  Order: (row) => 500 + Math.floor(row / 2),
  Date: () => '2024-03-14',
  Qty: (row) => 1 + (row % 3),
  Price: (row) => 2.5 + (row % 4),
};
const goods = (row) => GOODS[row % 4];

describe('ids that a spreadsheet has rounded', () => {
  const rounded = () => '4.00638E+12';

  it('are left out with a warning, so that the sales still count', () => {
    const text = table({ ...LINES, Product: goods, 'Item ID': rounded, 'Customer ID': rounded });
    expect(Object.keys(mapping(text))).toEqual(['order_id', 'description', 'quantity', 'unit_price', 'ordered_at']);
    expect(codesOf(text)).toEqual(['rounded_ids', 'rounded_ids']);
  });

  it("are left out of a platform's layout too", () => {
    const square = { 'Transaction ID': LINES.Order, Date: LINES.Date, 'Net Sales': LINES.Price };
    const text = table({ ...square, 'Price Point Name': () => 'Regular', Item: goods, SKU: rounded });
    expect(headOf(text).columns.layout).toBe('square');
    expect(mapping(text)).not.toHaveProperty('sku');
  });

  it.each([
    ['they are few', { Product: goods, SKU: (row) => (row < 8 ? rounded() : `A${row % 4}`) }, {}],
    ['nothing else names the product', { SKU: rounded }, {}],
    ['the config maps them', { Product: goods, SKU: rounded }, { columns: { sku: 'SKU' } }],
  ])('stay mapped where %s', (_, columns, config) => {
    expect(mapping(table({ ...LINES, ...columns }), config).sku).toBe('SKU');
  });
});

describe('a product column with blanks', () => {
  const Variant = (row) => (row % 5 === 0 ? '' : `Large ${goods(row)}`);

  it('gives way to a name that every row has', () => {
    expect(mapping(table({ ...LINES, Name: goods, Variant })).description).toBe('Name');
  });

  it("does not give way to a name that is the buyer's", () => {
    const Name = (row) => `Tester ${GOODS[LINES.Order(row) % 4]}`;
    expect(mapping(table({ ...LINES, Name, Variant })).description).toBe('Variant');
  });

  it("stays where its blanks are the rows of each order's totals", () => {
    const Product = (row) => (row % 2 === 0 ? '' : goods(row));
    const Name = (row) => Product(row) || 'Receipt';
    expect(mapping(table({ ...LINES, Name, Product })).description).toBe('Product');
  });

  it('does not stop the search for a name where it holds a few codes', () => {
    const SKU = (row) => (row === 7 ? 'A1' : '');
    expect(mapping(table({ ...LINES, SKU, Xq: goods })).description).toBe('Xq');
    expect(mapping(table({ ...LINES, SKU, 'Listing Title': (row) => `Coat ${row}` })).description).toBe(
      'Listing Title',
    );
  });

  it('is not guessed from its values', () => {
    expect(mapping(table({ ...LINES, Xq: (row) => (row % 7 === 0 ? '' : goods(row)) }))).not.toHaveProperty(
      'description',
    );
  });

  it('is left out of a list of orders of which most name no product', () => {
    const orders = { Order: (row) => 500 + row, Date: LINES.Date, Total: LINES.Price };
    const text = table({ ...orders, Product: (row) => (row < 10 ? goods(row) : '') });
    expect(mapping(text)).toEqual({ order_id: 'Order', ordered_at: 'Date', order_total: 'Total' });
    expect(codesOf(text)).toEqual(['column_assumed']);
    expect(mapping(table({ ...orders, Product: (row) => (row < 30 ? goods(row) : '') })).description).toBe('Product');
  });
});

describe('a running balance', () => {
  /** @param order 1 for the oldest row first, and -1 for the newest. */
  function book(amountOf: (row: number) => number, order = 1) {
    const step = (row) => (order === 1 ? row : 39 - row);
    const balance = (last) => Array.from({ length: last + 1 }, (_, row) => amountOf(row)).reduce((a, b) => a + b, 900);
    return table({
      'Transaction ID': (row) => `T${step(row)}`,
      Date: LINES.Date,
      Description: goods,
      Amount: (row) => amountOf(step(row)).toFixed(2),
      Balance: (row) => balance(step(row)).toFixed(2),
    });
  }
  const inAndOut = (row) => (row % 2 === 0 ? 30.5 + row : -12.25 - row);

  it.each([1, -1])('that often falls refuses the file as a statement, in order %i', (order) => {
    expect(() => headOf(book(inAndOut, order))).toThrow(expect.objectContaining({ code: 'account_statement' }));
  });

  it('refuses nothing once the config maps the amount', () => {
    expect(mapping(book(inAndOut), { columns: { line_total: 'Amount' } }).line_total).toBe('Amount');
  });

  it('refuses no cash book with a few refunds', () => {
    expect(mapping(book((row) => (row % 20 === 9 ? -5.5 : 30.5 + row))).line_total).toBe('Amount');
  });
});

describe('a date in three columns', () => {
  const { Order, Qty, Price } = LINES;
  const parts = { Order, Qty, Price, Product: goods, Year: () => 2024, Month: () => 3, Day: () => 14 };

  it.each([3, 'March'])('is joined, with %s as the month', (month) => {
    const { fields, traits } = headOf(table({ ...parts, Month: () => month })).columns;
    expect([traits?.dateParts, fields.ordered_at]).toEqual([{ year: 4, month: 5 }, 6]);
  });

  it('is not joined beside a whole date', () => {
    expect(headOf(table({ ...parts, Date: LINES.Date })).columns.traits?.dateParts).toBeUndefined();
  });

  it("is refused where it is the delivery's, or its days may be those of the week", () => {
    const { Year, ...others } = parts;
    expect(() => headOf(table({ ...others, 'Ship Year': Year }))).toThrow(/split over/);
    expect(() => headOf(table({ ...parts, Day: () => 7 }))).toThrow(/split over/);
  });

  it.each([7, 20])('is joined in a later file of day %i, with no warning', (day) => {
    const precedent = { name: 'first.csv', columns: headOf(table(parts)).columns };
    const { columns, notices } = headOf(table({ ...parts, Day: () => day }), {}, { precedent });
    expect([columns, notices]).toEqual([precedent.columns, []]);
  });
});

it('loads a file whose product column is empty without products, and says so', () => {
  const text = table({ ...LINES, Product: () => '' });
  expect(Object.keys(mapping(text))).toEqual(['order_id', 'quantity', 'unit_price', 'ordered_at']);
  expect(codesOf(text)).toEqual(['column_assumed']);
});

it("finds a column's own decimal mark in a platform's layout too", () => {
  const square = { 'Transaction ID': LINES.Order, Date: LINES.Date, 'Price Point Name': () => 'Regular', Item: goods };
  const traitsWith = (quantity) =>
    headOf(table({ ...square, 'Net Sales': () => '$3.50', Qty: () => quantity })).columns.traits;
  expect(traitsWith('"2,0"')).toEqual({ decimalMarks: { quantity: ',' } });
  expect(traitsWith('2.0')).toBeUndefined();
});
