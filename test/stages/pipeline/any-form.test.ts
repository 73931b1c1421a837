import { it } from 'vitest';
import { expectSameSilver } from './forms.js';

it('gives the same silver for the same sales in any form, or waits on a true ambiguity', () =>
  expectSameSilver({ seed: 4, count: 10 }));
