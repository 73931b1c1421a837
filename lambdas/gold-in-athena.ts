import { type Handler, type RunEvent, stageHandler } from '../lib/aws/handler.js';
import { pipelineAthena } from '../lib/aws/pipeline-athena.js';
import { advanceGold } from '../lib/stages/gold/remote.js';

/** How long one call polls Athena. Longer waits are left to the workflow, where waiting costs nothing. */
const POLL_MS = 20_000;

export const handler: Handler<RunEvent> = stageHandler('gold-in-athena', async (lake, { runId }) => ({
  isDone: await advanceGold({ ...lake, remote: pipelineAthena() }, runId, POLL_MS),
}));
