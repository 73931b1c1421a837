import { expect } from 'vitest';
import { sampleShop } from '../../../lib/sample/shop.js';
import { cli } from '../../support/cli.js';
import { lakeOf } from '../../support/lake.js';

export const AS_OF = '2025-09-10';
const [header, ...rows] = [...sampleShop({ rows: 30_000, seed: 2 })].join('').trimEnd().split('\n');
const isLater = (row) => (/,(\d{4}-\d\d-\d\d) /.exec(row)?.[1] ?? '') >= AS_OF;
const MIS_KEYED =
  '900001,TW1001,Sage Stoneware Teapot,2,2025-05-06 10:00:00,2800.00,12692,France,Tableware,13.19,GBP,Website,High,Standard';
export const earlier = [header, ...rows.filter((row) => !isLater(row)), MIS_KEYED];
export const laterSales = [header, ...rows.filter(isLater)].join('\n');

/** The sample shop up to `AS_OF`, with a second file of later sales, and with its models trained as of that day. */
export async function trained(later, ...flags) {
  const lake = await lakeOf({ 'earlier.csv': earlier.join('\n'), 'later.csv': later }, { nonProductSkus: ['POST'] });
  const result = await cli(['models', '--lake', lake.folder, '--as-of', AS_OF, ...flags]);
  expect(result, result.stderr).toMatchObject({ code: 0 });
  return Object.assign(lake, { stdout: result.stdout });
}
