import { errorMessage } from '../common/errors.js';
import type { Notice } from '../common/notice.js';
import { inParallel } from '../common/parallel.js';
import type { Settings } from '../config/schema.js';
import { range } from '../lake/documents.js';
import type { Lake } from '../lake/ports.js';
import { isSecondRunDue } from '../ledger/held-back.js';
import type { LedgerFile, Upload } from '../ledger/ledger.js';
import { readLedgerHead } from '../ledger/store.js';
import type { Admission } from '../ledger/transitions/admit.js';
import { commitBronze } from './bronze/commit.js';
import { settleFile, surveyFileChunk } from './bronze/cut.js';
import { inspectFile } from './bronze/inspect.js';
import { worthAnotherTry } from './bronze/precedents.js';
import { finishRefresh } from './finish/finish.js';
import { buildGold } from './gold/build.js';
import { type Planned, planRefresh } from './plan/plan.js';
import { prepareRefresh } from './prepare/prepare.js';
import { mineRules } from './rules/mine-rules.js';
import type { RefreshRequest } from './run/request.js';
import type { RunTracker } from './run-tracker.js';
import { buildSilver } from './silver/build.js';
import { commitSilver } from './silver/commit.js';
import { tidyLake } from './upkeep/tidy.js';
import { UploadBatch } from './upload-batch.js';

// The whole pipeline, driven in one process. Each stage takes the ports and the id of a job or run, and leaves its result
// in the lake. On AWS, the workflows in state-machines/ call the same stages in the same order.

type Request = Omit<RefreshRequest, 'runId'>;

/**
 * Loads files into bronze. One refused file does not stop the others.
 *
 * @param precedents The files whose mappings new files follow, where they are not the lake's own.
 */
export async function ingest(
  lake: Lake,
  settings: Settings,
  uploads: readonly Upload[],
  run: RunTracker,
  precedents?: readonly LedgerFile[],
): Promise<Admission[]> {
  const admissions = await ingestBatch(lake, settings, uploads, run, precedents);
  const again = worthAnotherTry(uploads, admissions);
  if (again.length === 0 || precedents) return admissions;
  const others = admissions.filter(({ name }) => !again.some((upload) => upload.name === name));
  return [...others, ...(await ingestBatch(lake, settings, again, run))];
}

function ingestBatch(
  lake: Lake,
  settings: Settings,
  uploads: readonly Upload[],
  run: RunTracker,
  precedents?: readonly LedgerFile[],
): Promise<Admission[]> {
  const batch = new UploadBatch(lake, run);
  const readUpload = async (upload: Upload): Promise<void> => {
    const { job, chunks } = await inspectFile(lake, settings, upload, precedents);
    await inParallel(range(chunks), (chunk) => surveyFileChunk(lake, job, chunk));
    await settleFile(lake, job);
    await batch.convertLargePieces(job, upload);
  };
  return run.stage('bronze', async () => {
    await lake.engine.sideBySide(async () => {
      await inParallel(uploads, (upload) => batch.catchRefusal(upload, () => readUpload(upload)));
      await batch.convertSmallPieces();
    });
    const admissions = await commitBronze(lake, batch.convertedJobs());
    return [...admissions, ...(await batch.recordRefusals())];
  });
}

/** Builds silver, gold and the rules from whatever is new in bronze. Returns notes on the decisions taken. */
export async function refresh(
  lake: Lake,
  settings: Settings,
  run: RunTracker,
  request: Request = {},
): Promise<readonly Notice[]> {
  try {
    const planned = await refreshSilver(lake, settings, run, request);
    await refreshGold(lake, run, planned);
  } catch (error) {
    // Whatever stopped the run, such as a full disk, may also stop it from being recorded. Report the first error.
    await finishRefresh(lake, { ...run.result(), error: errorMessage(error) }).catch(() => undefined);
    throw error;
  }
  const notes = await finishRefresh(lake, run.result());
  // A run that migrates the lake to a new format leaves the new files to a second run.
  if (!isSecondRunDue(await readLedgerHead(lake.store))) return notes;
  run.startNextRun();
  return [...(await refresh(lake, settings, run)), ...notes];
}

/** The first half of a refresh. Gold stays marked as stale, so a later refresh builds it. */
export async function refreshSilver(
  lake: Lake,
  settings: Settings,
  run: RunTracker,
  request: Request = {},
): Promise<Planned> {
  const { runId } = run;
  await run.stage('prepare', () => prepareRefresh(lake, settings, { ...request, runId }));
  const planned = await run.stage('plan', () => planRefresh(lake, { ...request, runId }));
  if (planned.isGoldStale) {
    await run.stage('silver', () => run.steps(range(planned.batches), (batch) => buildSilver(lake, runId, batch), 1));
    await run.stage('silver', () => commitSilver(lake, runId));
  }
  return planned;
}

/** The second half. Nothing depends on the rules, so a failed miner fails the run only after the other stages. */
async function refreshGold(lake: Lake, run: RunTracker, planned: Planned): Promise<void> {
  const { runId } = run;
  let mining: Promise<void> | undefined;
  if (planned.isGoldStale) {
    const gold = run.stage('gold', () => buildGold(lake, runId));
    mining = run.stage('rules', () => mineRules(lake, runId, gold));
    await Promise.allSettled([gold, mining]);
    await gold;
  }
  // The training code is loaded only when it is needed, which keeps the start of every other command fast.
  if (planned.areModelsDue)
    await run.stage('models', async () => (await import('./train/train.js')).trainModels(lake, runId));
  // This process is the lake's only writer, so tidying needs no grace period for files that are being ingested.
  if (planned.isTidyDue) await run.stage('tidy', () => tidyLake(lake, runId, { graceMs: 0, deadline: Infinity }));
  await mining;
}
