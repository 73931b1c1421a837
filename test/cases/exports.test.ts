import { join } from 'node:path';
import { it } from 'vitest';
import { casesIn, expectCase } from './check.js';

it.each(casesIn('exports'))('%s', (_name, oneCase) => expectCase(join(import.meta.dirname, 'exports'), oneCase));
