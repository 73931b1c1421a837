import { quote } from '../support/exports.js';
import type { Dice } from './dice.js';
import type { Order } from './orders.js';

/** One system through which the shop sells, with its own exports. */
export interface Channel {
  readonly orders: readonly Order[];
  /** The entries of the `sources` setting that its user has to write. */
  readonly sources: readonly object[];
  /** A day of business. Each call of `now` gives a later time of that day. */
  trade(now: () => string): void;
  /** The files that a user would download now, of all that was made or changed since a time, by the stem of their names. */
  exportSince(since: string): Record<string, string | undefined>;
}

export interface ChannelOptions {
  readonly dice: Dice;
  /** Part of every store's name and order number, so that a lake can hold other data too. */
  readonly tag: string;
  /** Whether the files may leave out their store or currency, which `sources` then gives. */
  readonly mayNeedSources: boolean;
}

export const money = (cents: number): string => (cents / 100).toFixed(2);

/** Rows as CSV, under the keys of the first. Undefined where there are none. */
export function table(rows: readonly object[], delimiter = ','): string | undefined {
  if (rows.length === 0) return undefined;
  const header = Object.keys(rows[0]);
  const lines = [header, ...rows.map((row) => header.map((name) => row[name] ?? ''))];
  return `${lines.map((cells) => cells.map(quote).join(delimiter)).join('\n')}\n`;
}

/** The few orders on which something happens today. */
export function someOf<T extends Order>(dice: Dice, orders: readonly T[], count: number): T[] {
  return dice.shuffled(orders.filter((order) => !order.isVoid)).slice(0, count);
}
