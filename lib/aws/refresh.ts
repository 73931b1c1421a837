import type { Config } from '../config/schema.js';
import type { Lake } from '../lake/ports.js';
import { readLedger } from '../ledger/store.js';
import { describeDoubt } from '../sources/conventions.js';
import { finishRefresh } from '../stages/finish/finish.js';
import { planRefresh } from '../stages/plan/plan.js';
import { prepareRefresh } from '../stages/prepare/prepare.js';
import { runFolder } from '../stages/run/plan-document.js';
import type { RefreshRequest } from '../stages/run/request.js';
import { type CaughtError, causeOf } from './caught.js';
import type { RunEvent } from './handler.js';
import { mapItems } from './map-items.js';
import { settingsInForce } from './overrides.js';
import { measure } from './telemetry.js';

// The ends of the refresh workflow, where a request becomes a plan and a result becomes an alert.

/** The input of the refresh workflow. */
export interface WorkflowRequest extends Omit<RefreshRequest, 'runId'> {
  readonly overrides?: Config;
}

export interface PlanEvent extends RunEvent {
  readonly settings: string;
  readonly request: WorkflowRequest;
}

export interface FinishEvent extends RunEvent {
  readonly startedAt: string;
  readonly error?: CaughtError | null;
}

const FILES_AN_ALERT = 10;

export async function planRun(lake: Lake, { runId, settings, request }: PlanEvent): Promise<object> {
  const inForce = await settingsInForce(lake.store, settings, request.overrides);
  await prepareRefresh(lake, inForce, { ...request, runId });
  const planned = await planRefresh(lake, { ...request, runId });
  return { ...planned, items: await mapItems(lake.store, runFolder(runId), 'silver', planned.batches) };
}

export async function finishRun(lake: Lake, { runId, startedAt, error: caught }: FinishEvent): Promise<object> {
  const error = caught?.Error ? causeOf(caught) : undefined;
  const reported = (await readLedger(lake.store)).lastRun?.arrivals ?? 0;
  await finishRefresh(lake, { runId, startedAt, error });

  const { files, arrivals, lastRun } = await readLedger(lake.store);
  const waiting = files.filter(({ status }) => status === 'waiting');
  measure({
    RowsLoaded: files.reduce((sum, { loadedBy, rows }) => sum + (loadedBy === runId ? rows : 0), 0),
    FilesWaiting: waiting.length,
    RunsFailed: Number(error !== undefined),
    RunSeconds: (Date.now() - Date.parse(startedAt)) / 1000,
  });

  const arrived = new Set(arrivals.slice(reported, lastRun?.arrivals).map(({ file }) => file));
  const doubts = waiting
    .filter(({ id }) => arrived.has(id))
    .map(
      (file) => `${file.upload.name} waits in bronze: ${describeDoubt(file, 'Run "basketlake rebuild --stack NAME"')}`,
    );
  const alerts = [
    ...(error === undefined ? [] : [`Run ${runId} failed, and the next one will finish its work. ${error}`]),
    ...doubts.slice(0, FILES_AN_ALERT),
    ...(doubts.length > FILES_AN_ALERT ? ['More files wait: see ops_files.'] : []),
  ];
  return { runId, alert: alerts.join('\n'), isFailed: error !== undefined };
}
