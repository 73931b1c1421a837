import { isRunning } from '../lib/aws/executions.js';
import { type Handler, stageHandler } from '../lib/aws/handler.js';
import type { WorkflowRequest } from '../lib/aws/refresh.js';
import { takeTurn } from '../lib/aws/turns.js';
import { newRunId } from '../lib/stages/run/plan-document.js';

interface TurnEvent {
  readonly executionArn: string;
  readonly request: WorkflowRequest;
}

export const handler: Handler<TurnEvent> = stageHandler('take-turn', async ({ store }, { executionArn, request }) => {
  const turn = await takeTurn(store, isRunning, { execution: executionArn, mustRun: Object.keys(request).length > 0 });
  const now = new Date();
  return { turn, runId: newRunId(now), startedAt: now.toISOString() };
});
