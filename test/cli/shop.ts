import { csv } from '../support/exports.js';

export const HOSTILE = ['=1+1', "'); drop table x; --", 'a\x1b[2Jb'];
const TEA = [1, 2, 3, 4, 5].flatMap((order) => [
  { order, sku: 'POT', name: 'Teapot' },
  { order, sku: 'CUP', name: 'Cup' },
]);

/** 13 sales, a return, a duplicate and an unreadable row. */
export const SHOP = csv([
  ...TEA,
  ...HOSTILE.map((name, n) => ({ order: 10 + n, sku: `H${n}`, name })),
  { order: 'C1', quantity: -1 },
  TEA[0],
  { quantity: 'x' },
]);
