import { money } from './channel.js';
import { type Order, revenueOf } from './orders.js';

/** Figures by a key such as `Market USD 2025-01 MUG revenue`. A figure of zero is left out. */
export type Figures = Record<string, string>;

const MONEY = ['revenue', 'returned'];

/** The shop's own books: revenue, returns and units by store, month and product, and orders by store and month. */
export function booksOf(orders: readonly Order[]): Figures {
  const totals = new Map<string, number>();
  for (const order of orders.filter(({ isVoid }) => !isVoid)) {
    const add = (at: string, what: string, amount: number): void => {
      const key = `${order.store} ${order.currency} ${at.slice(0, 7)} ${what}`;
      if (amount !== 0) totals.set(key, (totals.get(key) ?? 0) + amount);
    };
    add(order.at, 'orders', 1);
    for (const line of order.lines) {
      add(order.at, `${line.sku} revenue`, revenueOf(order, line));
      add(order.at, `${line.sku} units`, line.units);
    }
    for (const { at, lines } of order.refunds) {
      for (const { line, cents, units } of lines) {
        add(at, `${line.sku} returned`, cents);
        add(at, `${line.sku} returned_units`, units);
      }
    }
  }
  const isMoney = (key: string): boolean => MONEY.some((name) => key.endsWith(name));
  return Object.fromEntries([...totals].map(([key, total]) => [key, isMoney(key) ? `${money(total)}00` : `${total}`]));
}

/** The same figures from a lake or a stack, for the stores whose names start with a tag. */
export async function figuresIn(lake, tag = ''): Promise<Figures> {
  const products = await lake.query(`
    SELECT
      store, currency, year(moved_at) AS year, month(moved_at) AS month, sku,
      sum(revenue) AS revenue, sum(revenue - net_revenue) AS returned,
      sum(quantity) AS units, sum(quantity - net_quantity) AS returned_units
    FROM v_movements WHERE store LIKE '${tag}%' GROUP BY 1, 2, 3, 4, 5`);
  const stores = await lake.query(
    `SELECT store, currency, year, month, orders FROM gold_store_sales WHERE store LIKE '${tag}%'`,
  );
  const entries = [...products, ...stores].flatMap(({ store, currency, year, month, sku, ...figures }) => {
    const where = [store, currency, `${year}-${String(month).padStart(2, '0')}`, ...(sku ? [sku] : [])].join(' ');
    return Object.entries(figures).map(([name, value]) => [`${where} ${name}`, String(value)]);
  });
  return Object.fromEntries(entries.filter(([, value]) => Number(value) !== 0));
}

/** A line for each figure on which the lake and the books disagree. */
export function differences(lake: Figures, books: Figures): string[] {
  return [...new Set([...Object.keys(lake), ...Object.keys(books)])]
    .filter((key) => lake[key] !== books[key])
    .map((key) => `${key}: ${lake[key] ?? 0} in the lake, ${books[key] ?? 0} in the books`)
    .sort();
}
