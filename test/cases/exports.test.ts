import { join } from 'node:path';
import { it } from 'vitest';
import { casesIn, expectCaseCheaply } from './check.js';

it.each(casesIn('exports'))('%s', (_name, oneCase) => expectCaseCheaply(join(import.meta.dirname, 'exports'), oneCase));
