import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../common/errors.js';
import type { LakeReader } from '../../query/reader.js';
import type { Facts } from '../data.js';
import { sumsExactly, total } from '../figures/aggregate.js';
import { type Catalogue, readCatalogue } from './catalogue.js';

/**
 * Each Athena query reads the latest snapshots. If a refresh commits between two of them, the facts disagree with each
 * other, or their numbers stand for other products than those of the catalogue.
 */
export async function checkUnchanged(
  reader: LakeReader,
  catalogue: Catalogue,
  { orderCategories, products }: Facts,
): Promise<void> {
  if (
    (sumsExactly(orderCategories.revenue) && total(orderCategories.revenue) !== total(products.revenue)) ||
    !isDeepStrictEqual(catalogue, await readCatalogue(reader))
  ) {
    throw new UserError('lake_changed', 'The lake changed while it was being read. Run the command again.');
  }
}
