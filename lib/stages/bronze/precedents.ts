import { isDeepStrictEqual } from 'node:util';
import { compareUploads, isInLake, type LedgerFile, type Upload } from '../../ledger/ledger.js';
import type { Admission } from '../../ledger/transitions/admit.js';
import { type HandMapping, headerSignature, traitsOf } from '../../sources/columns.js';
import { handMappingFor } from '../../sources/layout-match.js';
import type { FileToMap } from '../../sources/mapping.js';
import { SAMPLE_ROWS } from '../../sources/sample.js';

/** Orders files by how good a precedent each is: a loaded file first, then the larger sample, then the earlier upload. */
export function comparePrecedents(a: LedgerFile, b: LedgerFile): number {
  const sampled = ({ rows }: LedgerFile): number => Math.min(rows, SAMPLE_ROWS);
  const isNew = ({ loadedBy }: LedgerFile): number => Number(loadedBy === undefined);
  return isNew(a) - isNew(b) || sampled(b) - sampled(a) || compareUploads(a.upload, b.upload);
}

/** The file whose mapping others with this header follow. It was mapped under the same setting, and by the current rules. */
export function precedentFile(
  files: readonly LedgerFile[],
  names: readonly string[],
  hand: HandMapping,
): LedgerFile | undefined {
  const signature = headerSignature(names);
  const setting = handMappingFor(names, hand);
  const [best] = files
    .filter((file) => isInLake(file) && file.reasons && file.columns.names.length === names.length)
    .sort(comparePrecedents)
    .filter(
      (file) =>
        headerSignature(file.columns.names) === signature &&
        isDeepStrictEqual(handMappingFor(names, file.mappedBy), setting),
    );
  return best;
}

/** What the lake's other files tell about a file with this header. */
export function contextFrom(
  files: readonly LedgerFile[],
  names: readonly string[],
  hand: HandMapping,
): Pick<FileToMap, 'precedent' | 'hasOrders'> {
  const file = precedentFile(files, names, hand);
  const isOfOrders = (other: LedgerFile): boolean => isInLake(other) && traitsOf(other.columns).hasRowPerOrder === true;
  // Items that were admitted once need no second proof of what they are.
  return {
    precedent: file && { name: file.upload.name, columns: file.columns },
    hasOrders: file !== undefined || files.some(isOfOrders),
  };
}

/** The refusals that another file can resolve: one with the same header, or the orders for a file of items. */
const RESOLVABLE = ['ambiguous_feed', 'uncertain_columns', 'no_dates', 'missing_columns'];

/** Files that are inspected together cannot follow each other. These were refused, and may load now that others are in. */
export function worthAnotherTry(uploads: readonly Upload[], admissions: readonly Admission[]): Upload[] {
  if (!admissions.some(({ status }) => status === 'new')) return [];
  const refused = admissions.filter(
    (admission) => admission.status === 'refused' && RESOLVABLE.includes(admission.code),
  );
  return uploads.filter((upload) => refused.some(({ name }) => name === upload.name));
}
