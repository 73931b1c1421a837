import { errorMessage, RefusedFile } from '../common/errors.js';
import type { Notice } from '../common/notice.js';
import { allEnded, inParallel } from '../common/parallel.js';
import type { Settings } from '../config/schema.js';
import { deleteFolder, range } from '../lake/documents.js';
import type { Lake } from '../lake/ports.js';
import type { Upload } from '../ledger/ledger.js';
import type { Admission } from '../ledger/transitions/admit.js';
import { commitBronze, recordRefusal } from './bronze/commit.js';
import { convertPieces } from './bronze/convert.js';
import { settleFile, surveyFileChunk } from './bronze/cut.js';
import { inspectFile } from './bronze/inspect.js';
import { groupsOf, isSmall, type Piece, piecesOf } from './bronze/pieces.js';
import { finishRefresh } from './finish/finish.js';
import { buildGold } from './gold/build.js';
import { planRefresh } from './plan/plan.js';
import { prepareRefresh } from './prepare/prepare.js';
import { mineRules } from './rules/mine-rules.js';
import type { RefreshRequest } from './run/request.js';
import type { RunTracker } from './run-tracker.js';
import { buildSilver } from './silver/build.js';
import { commitSilver } from './silver/commit.js';
import { tidyLake } from './upkeep/tidy.js';

// The whole pipeline, driven in one process. Each stage takes the ports and a pointer, and leaves its result in the lake.

/** Files into bronze. One refused file does not stop the others. */
export async function ingest(
  lake: Lake,
  settings: Settings,
  uploads: readonly Upload[],
  run: RunTracker,
): Promise<Admission[]> {
  const jobs = new Map<string, Upload>();
  const refusals = new Map<Upload, string>();
  const small: Piece[] = [];
  const unlessRefused = (upload: Upload, work: Promise<void>): Promise<void> =>
    work.catch((error) => {
      if (!(error instanceof RefusedFile)) throw error;
      refusals.set(upload, error.reason);
    });

  const take = async (upload: Upload): Promise<void> => {
    const { job, chunks } = await inspectFile(lake, settings, upload);
    await inParallel(range(chunks), (chunk) => surveyFileChunk(lake, job, chunk));
    await settleFile(lake, job);
    jobs.set(job, upload);
    const pieces = await piecesOf(lake, job);
    small.push(...pieces.filter(isSmall));
    await run.steps(
      pieces.filter((piece) => !isSmall(piece)),
      (piece) => convertPieces(lake, [piece]),
    );
    if (!pieces.some(isSmall)) await deleteFolder(lake.store, `${job}unpacked/`);
  };
  /** A file that has changed on the disk meanwhile must not take its group with it. */
  const convertGroup = (group: readonly Piece[]): Promise<void> =>
    convertPieces(lake, group).catch(async (error) => {
      if (!(error instanceof RefusedFile)) throw error;
      for (const piece of group) await unlessRefused(jobs.get(piece.job) as Upload, convertPieces(lake, [piece]));
    });

  return run.stage('bronze', async () => {
    await lake.engine.sideBySide(async () => {
      await inParallel(uploads, (upload) => unlessRefused(upload, take(upload)));
      await run.steps(groupsOf(small), convertGroup);
    });
    const admitted = await commitBronze(
      lake,
      [...jobs].flatMap(([job, upload]) => (refusals.has(upload) ? [] : job)),
    );
    return [...admitted, ...(await inParallel(refusals, ([upload, reason]) => recordRefusal(lake, upload, reason), 1))];
  });
}

/** Everything that is waiting in bronze into silver, gold and the rules. Returns notes on the decisions taken. */
export async function refresh(
  lake: Lake,
  settings: Settings,
  run: RunTracker,
  request: Omit<RefreshRequest, 'runId'> = {},
): Promise<readonly Notice[]> {
  const { runId } = run;
  await run.stage('prepare', () => prepareRefresh(lake, settings, { ...request, runId }));
  const { batches, isGoldStale, areModelsDue, isTidyDue } = await run.stage('plan', () =>
    planRefresh(lake, { ...request, runId }),
  );
  try {
    if (isGoldStale) {
      await run.stage('silver', () => run.steps(range(batches), (batch) => buildSilver(lake, runId, batch), 1));
      await run.stage('silver', () => commitSilver(lake, runId));
      const gold = run.stage('gold', () => buildGold(lake, runId));
      await allEnded([gold, run.stage('rules', () => mineRules(lake, runId, gold))]);
    }
    if (areModelsDue)
      await run.stage('models', async () => (await import('./train/train.js')).trainModels(lake, runId));
    // The driver holds the lake alone, so no file can be halfway in.
    if (isTidyDue) await run.stage('tidy', () => tidyLake(lake, runId, 0));
  } catch (error) {
    // What stopped the run, such as a full disk, may stop its record too. The first error is the one to report.
    await finishRefresh(lake, { ...run.result(), error: errorMessage(error) }).catch(() => undefined);
    throw error;
  }
  return finishRefresh(lake, run.result());
}
