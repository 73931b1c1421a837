import type { Dice } from './dice.js';

// What really happened in the shop, whatever its exports make of it. Money is in whole cents and excludes tax.
// Prices are multiples of 4.00 and weights of a quarter kilo, while discounts and refunds are fifths and tax is a quarter.
// So every share is a whole number of cents, and the lake must equal the books exactly.

export interface Line {
  readonly sku: string;
  readonly price: number;
  units: number;
  /** Set for goods that are sold by weight, whose line counts as one unit. */
  readonly kilos?: number;
  readonly discountPerUnit: number;
}

export interface RefundedLine {
  readonly line: Line;
  readonly units: number;
  readonly cents: number;
}

export interface Refund {
  readonly kind: 'product' | 'amount' | 'whole';
  /** The time at which it counts, as `2025-01-31 09:30:00`. */
  readonly at: string;
  readonly lines: readonly RefundedLine[];
}

export interface Order {
  readonly store: string;
  readonly currency: string;
  readonly number: string;
  readonly at: string;
  readonly customer: string;
  /** The discount on the whole order, in fifths of its lines. */
  readonly discountFifths: number;
  changedAt: string;
  lines: Line[];
  refunds: Refund[];
  /** Cancelled, void or never paid, so that it is no sale at all. */
  isVoid: boolean;
}

const PRICES = { MUG: 800, LAMP: 4400, RUG: 9600, TEA: 400, PAN: 2800, VASE: 1600 };

export const PRODUCT_NAMES = {
  MUG: 'Mug, large',
  LAMP: 'Desk lamp',
  RUG: 'Wool rug',
  TEA: 'Green tea',
  PAN: 'Iron pan',
  VASE: 'Glass vase',
  BRIE: 'Brie by the kilo',
};

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function share(cents: number, numerator: number, denominator: number): number {
  const result = (cents * numerator) / denominator;
  if (!Number.isInteger(result)) throw new Error(`${numerator}/${denominator} of ${cents} cents is no whole number`);
  return result;
}

/** Lines of different products, none of which is among `besides`. */
export function newLines(dice: Dice, count: number, { besides = [] as Line[], mayDiscount = true } = {}): Line[] {
  const skus = Object.keys(PRICES).filter((sku) => !besides.some((line) => line.sku === sku));
  return dice
    .shuffled(skus)
    .slice(0, count)
    .map((sku) => ({
      sku,
      price: PRICES[sku],
      units: dice.between(1, 4),
      discountPerUnit: mayDiscount && dice.chance(0.25) ? 200 : 0,
    }));
}

export function weighedLine(dice: Dice): Line {
  return { sku: 'BRIE', price: 2000, units: 1, kilos: dice.pick([0.25, 0.75, 1.5]), discountPerUnit: 0 };
}

type Essentials = Pick<Order, 'store' | 'currency' | 'number' | 'at' | 'customer' | 'lines'>;

export function newOrder(fields: Essentials & Partial<Order>): Order {
  return { discountFifths: 0, changedAt: fields.at, refunds: [], isVoid: false, ...fields };
}

/** A line's amount after its own discount, and before the order's. */
export const amountOf = (line: Line): number => (line.price - line.discountPerUnit) * (line.kilos ?? line.units);

export const revenueOf = (order: Order, line: Line): number => share(amountOf(line), 5 - order.discountFifths, 5);

export const orderDiscountOf = (order: Order): number => share(sum(order.lines.map(amountOf)), order.discountFifths, 5);

export const centsOf = (refund: Refund): number => sum(refund.lines.map(({ cents }) => cents));

/** What has not yet been refunded of a line. */
function restOf(order: Order, line: Line): RefundedLine {
  const refunded = order.refunds.flatMap(({ lines }) => lines).filter((part) => part.line === line);
  return {
    line,
    units: line.units - sum(refunded.map(({ units }) => units)),
    cents: revenueOf(order, line) - sum(refunded.map(({ cents }) => cents)),
  };
}

function linesToRefund(dice: Dice, order: Order, kind: Refund['kind']): RefundedLine[] {
  if (kind === 'whole') return order.lines.map((line) => restOf(order, line));
  if (kind === 'amount') {
    const fifths = dice.between(1, 2);
    return order.lines.map((line) => ({ line, units: 0, cents: share(revenueOf(order, line), fifths, 5) }));
  }
  const line = dice.pick(order.lines);
  const units = dice.between(1, Math.min(line.units, 2));
  return [{ line, units, cents: share(revenueOf(order, line), units, line.units) }];
}

/** Refunds a product, an amount or all that is left. Does nothing, and returns false, where too little is left. */
export function refund(dice: Dice, order: Order, kind: Refund['kind'], at: string): boolean {
  const lines = linesToRefund(dice, order, kind);
  const fits = ({ line, units, cents }: RefundedLine): boolean => {
    const rest = restOf(order, line);
    return units <= rest.units && cents <= rest.cents;
  };
  if (!lines.every(fits) || lines.every(({ cents }) => cents === 0)) return false;
  order.refunds.push({ kind, at, lines });
  return true;
}

/** Changes a quantity, adds a line or removes one. */
export function edit(dice: Dice, order: Order, { mayRemove }: { mayRemove: boolean }): void {
  const change = dice.pick(['quantity', 'add', 'remove']);
  if (change === 'remove' && mayRemove && order.lines.length > 1) {
    order.lines.splice(dice.between(0, order.lines.length - 1), 1);
  } else if (change === 'add') {
    order.lines.push(...newLines(dice, 1, { besides: order.lines }));
  } else {
    const line = dice.pick(order.lines);
    line.units = (line.units % 4) + 1;
  }
}
