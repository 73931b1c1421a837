import { it } from 'vitest';
import { expectOwnBooks, lakesOf } from './check.js';

it.for(lakesOf('9-16'))(
  'simulated shops that share a lake have the figures of their own books, also in tiny steps: seeds $seeds',
  ({ seeds }) => expectOwnBooks(seeds, { hasTinySteps: true }),
);
