import { type Handler, type RunEvent, stageHandler } from '../lib/aws/handler.js';
import { commitSilver } from '../lib/stages/silver/commit.js';

export const handler: Handler<RunEvent> = stageHandler('commit-silver', (lake, { runId }) => commitSilver(lake, runId));
