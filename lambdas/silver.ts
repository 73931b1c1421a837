import type { Branch, Handler, RunEvent } from '../lib/aws/handler.js';
import { sqlStageHandler } from '../lib/aws/sql-handler.js';
import { buildSilver } from '../lib/stages/silver/build.js';

export const handler: Handler<RunEvent & Branch> = sqlStageHandler('silver', (lake, { runId, index }) =>
  buildSilver(lake, runId, index),
);
