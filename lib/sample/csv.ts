import type { Moment } from './calendar.js';
import type { Line, Order } from './orders.js';
import type { Product } from './products.js';

export const HEADER =
  'Invoice,StockCode,Description,Quantity,InvoiceDate,Price,Customer ID,Country,Category,Unit Cost,Currency,Channel,Priority,Ship Method\n';

/** Caches a function. The catalogue has only a few thousand distinct texts, and each is written very many times. */
function memoized<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    let known = values.get(key);
    if (known === undefined) {
      known = make(key);
      values.set(key, known);
    }
    return known;
  };
}

function field(text: string): string {
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const pounds = memoized((pence: number) => (pence / 100).toFixed(2));
const skuAndName = memoized((product: Product) => ['', product.sku, field(product.name), ''].join(','));
const categoryAndCost = memoized((product: Product) =>
  memoized((pence: number) => ['', product.category, pounds(pence), 'GBP'].join(',')),
);

function writtenQuantity({ quantity, flaw }: Line): number | string {
  if (flaw === 'unreadable_quantity') return 'two';
  return flaw === 'zero_quantity' ? 0 : quantity;
}

function writtenPence({ pricePence, flaw }: Line): number {
  if (flaw === 'free_item') return 0;
  return flaw === 'negative_price' ? -pricePence : pricePence;
}

function productText({ product, flaw }: Line): string {
  if (flaw === 'no_description') return `,${product.sku},,`;
  if (flaw === 'stray_spaces') return `,${product.sku},${field(` ${product.name}  `)},`;
  return skuAndName(product);
}

/**
 * The CSV rows of an order, each with its line end. A row is joined from a few long pieces that include their commas,
 * because the time that this takes depends on the number of pieces.
 *
 * @param room How many more rows the file takes.
 */
export function orderRows(order: Order, { day, time }: Moment, room: number): string[] {
  const { invoice, customer, delivery } = order;
  const when = `,${day.date} ${time},`;
  const who = `,${customer.id},${customer.country}`;
  const how = `,${delivery.channel},${delivery.priority},${delivery.shipMethod}\n`;
  const rows: string[] = [];
  for (const line of order.lines) {
    const { flaw } = line;
    const date = flaw === 'impossible_date' ? `,${day.date.slice(0, 4)}-02-30 ${time},` : when;
    const start = invoice + productText(line) + writtenQuantity(line);
    // The last row is never cut short, since that would look like a truncated file.
    const isShort = flaw === 'too_few_fields' && rows.length < room - 1;
    const row = isShort
      ? `${start}\n`
      : start + date + pounds(writtenPence(line)) + who + categoryAndCost(line.product)(line.costPence) + how;
    rows.push(row);
    if (flaw === 'duplicate') rows.push(row);
  }
  if (rows.length > room) rows.length = room;
  return rows;
}
