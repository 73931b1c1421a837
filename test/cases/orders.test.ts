import { join } from 'node:path';
import { it } from 'vitest';
import { casesIn, expectCaseCheaply } from './check.js';

it.each(casesIn('orders'))('%s', (_name, oneCase) => expectCaseCheaply(join(import.meta.dirname, 'orders'), oneCase));
