import { draw, Random, subkey } from '../common/random.js';
import { DAYS } from './calendar.js';
import type { Order } from './orders.js';

const WAITS_IN_DAYS = [4, 6, 8, 11, 15, 21, 28];
/** The share of orders from which something may be returned. */
const RETURN_CANDIDATE_SHARE = 0.21;
const RETURN_CHANCE_PER_WEIGHT = 0.072;

/** Only known customers' lines with no flaw are returned, so each return has its sale under every cleaning policy. */
function creditNote(order: Order, random: Random): Order | undefined {
  if (order.customer.id === '') return undefined;
  const lines = order.lines
    .filter((line) => !line.flaw && random.chance(line.product.returnWeight * RETURN_CHANCE_PER_WEIGHT))
    .map((line) => ({ ...line, quantity: -random.between(1, Math.min(line.quantity, 6)) }));
  return lines.length === 0 ? undefined : { ...order, invoice: `C${order.invoice}`, lines };
}

/**
 * Returns a function that gives the credit notes to write after an order. The wait before a return is counted in
 * orders, and a hash gives each order at most one of the waits. So no queue is needed, and no order is credited twice.
 */
export function creditNoteSource(
  key: number,
  expectedOrders: number,
  pastOrder: (number: number) => Order,
): (latest: number) => Order[] {
  const waits = WAITS_IN_DAYS.map((days) => Math.ceil((days * expectedOrders) / DAYS.length));
  const waitsKey = subkey(key, 0);
  const linesKey = subkey(key, 1);
  return (latest) => {
    const notes: Order[] = [];
    waits.forEach((wait, index) => {
      const number = latest - wait;
      if (number < 0 || Math.floor((draw(waitsKey, number) / RETURN_CANDIDATE_SHARE) * waits.length) !== index) return;
      const note = creditNote(pastOrder(number), new Random(subkey(linesKey, number)));
      if (note) notes.push(note);
    });
    return notes;
  };
}
