import type { Handler, RunEvent } from '../lib/aws/handler.js';
import { sqlStageHandler } from '../lib/aws/sql-handler.js';
import { buildGold } from '../lib/stages/gold/build.js';

export const handler: Handler<RunEvent> = sqlStageHandler('gold', (lake, { runId }) => buildGold(lake, runId));
