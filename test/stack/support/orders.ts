import { randomUUID } from 'node:crypto';
import { csv } from '../../support/exports.js';

/** A word that no earlier test has used. The stack is shared, and skips a file whose content it has loaded. */
export const freshTag = () => randomUUID().slice(0, 8);

/** An export of new orders, each of an apron and a bowl. `cells` may change a line by its order's number. */
export function newOrders(count = 6, cells = () => ({})) {
  const tag = freshTag();
  const lines = (_, n) =>
    [
      { sku: 'A', name: 'Apron' },
      { sku: 'B', name: 'Bowl, "large"', price: '4.125' },
    ].map((product) => ({ order: `${tag}-${n}`, quantity: 1 + (n % 3), ...product, ...cells(n) }));
  return csv(Array.from({ length: count }, lines).flat());
}
