import { join } from 'node:path';
import { describe, it } from 'vitest';
import { casesIn, expectCase, isAboutSilver } from './check.js';

// `npm test` takes these cases only as far as silver, in one run. Here each goes through the command line, run by run.
describe.each(['orders', 'exports'])('%s', (folder) => {
  const cases = casesIn(folder).filter(([, oneCase]) => isAboutSilver(oneCase));
  it.each(cases)('%s', (_name, oneCase) => expectCase(join(import.meta.dirname, folder), oneCase));
});
