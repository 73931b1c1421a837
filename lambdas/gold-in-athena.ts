import { type Handler, type RunEvent, stageHandler } from '../lib/aws/handler.js';
import { pipelineAthena } from '../lib/aws/pipeline-athena.js';
import { advanceGold } from '../lib/stages/gold/remote.js';

/** The workflow does the longer waiting, which costs nothing there. */
const FOR_MS = 20_000;

export const handler: Handler<RunEvent> = stageHandler('gold-in-athena', async (lake, { runId }) => ({
  isDone: await advanceGold({ ...lake, remote: pipelineAthena() }, runId, FOR_MS),
}));
