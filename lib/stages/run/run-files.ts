import type { ObjectStore } from '../../lake/ports.js';
import { compareUploads, isInLake, type LedgerFile } from '../../ledger/ledger.js';
import { getPlan, type Numbering, type Plan } from './plan-document.js';
import { getPrepared, type Prepared } from './prepared.js';
import { feedOf, type SourceFile, sourceFileOf } from './sources.js';

// A plan does not list the lake's files, or it would grow with the lake. They are worked out from the prepared ledger.

/** The files of a run, as they were marked at its start. */
export interface RunFiles {
  readonly files: readonly SourceFile[];
  readonly retracting: readonly SourceFile[];
  /** The sources that the ledger records as reusing their numbers. */
  readonly reusedNumbers: readonly string[];
}

export interface SilverPlan extends Plan {
  /** Every file that silver holds once the run is done, earliest upload first. */
  readonly files: readonly SourceFile[];
}

const isChanged = ({ status }: LedgerFile): boolean => status === 'pending' || status === 'retracting';

/** The rows of master data are compared across all the files of their feed, so one changed file means the whole feed. */
export function changedMasterFeeds({ files }: Prepared['ledger']): string[] {
  const feeds = files.filter(isChanged).map(feedOf);
  return [...new Set(feeds.filter(({ datedBy }) => !datedBy).map(({ name }) => name))];
}

export function runFilesOf(ledger: Prepared['ledger']): RunFiles {
  const { settings, reusedNumbers = [] } = ledger;
  const masterFeeds = changedMasterFeeds(ledger);
  const inOrder = ledger.files.toSorted((a, b) => compareUploads(a.upload, b.upload));
  const filesThat = (isWanted: (file: LedgerFile) => boolean): SourceFile[] =>
    inOrder.flatMap((file, number) => {
      const isPending = isChanged(file) || masterFeeds.includes(feedOf(file).name);
      return (isWanted(file) && sourceFileOf(file, { number, isPending }, settings, reusedNumbers)) || [];
    });
  return { files: filesThat(isInLake), retracting: filesThat(({ status }) => status === 'retracting'), reusedNumbers };
}

/** A file under the numbering that the plan has decided. If that has changed for any earlier file, all are pending. */
export function withNumbering(file: SourceFile, { reusedNumbers, isRekeyed }: Numbering): SourceFile {
  const hasReusedNumbers =
    file.orderNumbers === undefined ? reusedNumbers.includes(file.sourceKey) : file.reading.hasReusedNumbers;
  return {
    ...file,
    reading: { ...file.reading, hasReusedNumbers },
    ...(isRekeyed && { isPending: true, isUndatedDue: true }),
  };
}

export function plannedFiles(run: RunFiles, plan: Pick<Plan, 'numbering' | 'undatedFileIds'>): SourceFile[] {
  return run.files
    .map((file) => withNumbering(file, plan.numbering))
    .map((file) => ({ ...file, isUndatedDue: file.isPending || plan.undatedFileIds.includes(file.id) }));
}

/** The files whose rows in the plan's months are built. */
export function filesToBuild({ files, isAppend }: Pick<SilverPlan, 'files' | 'isAppend'>): readonly SourceFile[] {
  return isAppend ? files.filter(({ isPending }) => isPending) : files;
}

export async function getSilverPlan(store: ObjectStore, runId: string): Promise<SilverPlan> {
  const [plan, { ledger }] = await Promise.all([getPlan(store, runId), getPrepared(store, runId)]);
  return { ...plan, files: plannedFiles(runFilesOf(ledger), plan) };
}
