import type { Handler } from '../lib/aws/handler.js';
import { type PrepareEvent, prepareRun } from '../lib/aws/refresh.js';
import { sqlStageHandler } from '../lib/aws/sql-handler.js';

export const handler: Handler<PrepareEvent> = sqlStageHandler('prepare', prepareRun);
