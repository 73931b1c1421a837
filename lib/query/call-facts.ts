import type { Notice } from '../common/notice.js';
import type { Ledger, LedgerFile } from '../ledger/ledger.js';
import type { Admission } from '../ledger/transitions/admit.js';

/** What is known of one call that changed a lake. The summary is made from it. */
export interface Facts {
  readonly runId: string;
  readonly before: Ledger;
  readonly after: Ledger;
  /** Empty for a call with no files, such as a rebuild. */
  readonly admissions: readonly Admission[];
  readonly notes: readonly Notice[];
}

type Ledgers = Pick<Facts, 'before' | 'after'>;

/** The files that were built between two readings of the ledger. On a stack, several runs may have shared them. */
export function builtFiles({ before, after }: Ledgers): LedgerFile[] {
  const earlier = filesById(before);
  return after.files.filter(({ id, loadedBy }) => loadedBy !== undefined && loadedBy !== earlier.get(id)?.loadedBy);
}

export function filesById({ files }: Ledger): Map<string, LedgerFile> {
  return new Map(files.map((file) => [file.id, file]));
}

/** The ledger's ids of the files that the call named. */
export function namedIds({ admissions }: Pick<Facts, 'admissions'>): Set<string> {
  return new Set(admissions.flatMap((admission) => (admission.status === 'refused' ? [] : admission.id)));
}
