import { describe, it } from 'vitest';
import { noPublicData, publicFile } from '../support/public-data.js';
import { casesIn, expectCase } from './check.js';

describe.skipIf(noPublicData)('a whole public data set', () => {
  it.each(casesIn('public'))('%s', (_name, oneCase) => expectCase(publicFile('field'), oneCase));
});
