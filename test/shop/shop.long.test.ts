import { it } from 'vitest';
import { expectOwnBooks, lakesOf } from './check.js';

it('a simulated shop has the figures of its own books, in any order of loading', () =>
  expectOwnBooks([2], { hasTinySteps: false }));

it.for(lakesOf(process.env.BASKETLAKE_SHOP_SEEDS ?? '9-16'))(
  'simulated shops that share a lake have the figures of their own books, also in tiny steps: seeds $seeds',
  ({ seeds }) => expectOwnBooks(seeds, { hasTinySteps: true }),
);
