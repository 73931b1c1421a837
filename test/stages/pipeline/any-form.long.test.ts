import { it } from 'vitest';
import { expectSameSilver } from './forms.js';

it.each([
  { seed: 1, count: 20, chunkMiB: 0.0002 },
  { seed: 2, count: 20 },
  { seed: 3, count: 20 },
])('gives the same silver for the same sales in many forms (seed $seed)', expectSameSilver);
