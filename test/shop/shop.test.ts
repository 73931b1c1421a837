import { it } from 'vitest';
import { expectOwnBooks, lakesOf } from './check.js';

const chosenSeeds = process.env.BASKETLAKE_SHOP_SEEDS;

// Tiny chunks and batches multiply the cost of a run, so by default they are left to the long suite.
it.for(lakesOf(chosenSeeds ?? '2'))(
  'a simulated shop has the figures of its own books, in any order of loading: seeds $seeds',
  ({ seeds }) => expectOwnBooks(seeds, { hasTinySteps: chosenSeeds !== undefined }),
);
