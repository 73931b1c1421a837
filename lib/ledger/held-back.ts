import { isInLake, type Ledger, type LedgerFile } from './ledger.js';

/**
 * The files that came after a migration began. They are left to the run after it, so that the totals before and after
 * the migration are those of the same files, and every difference between them is a correction.
 */
export function heldBackFiles({ files, migration }: Ledger): LedgerFile[] {
  if (!migration || migration.report) return [];
  return files.filter((file) => isInLake(file) && !migration.files[file.id]);
}

/** After a run that succeeded: whether it held files back, so that another must follow. */
export function isSecondRunDue({ migration }: Ledger): boolean {
  return migration?.report !== undefined;
}
