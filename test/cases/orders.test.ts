import { join } from 'node:path';
import { it } from 'vitest';
import { casesIn, expectCase } from './check.js';

it.each(casesIn('orders'))('%s', (_name, oneCase) => expectCase(join(import.meta.dirname, 'orders'), oneCase));
