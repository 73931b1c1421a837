import type { Handler, RunEvent } from '../lib/aws/handler.js';
import { sqlStageHandler } from '../lib/aws/sql-handler.js';
import { tidyLake } from '../lib/stages/upkeep/tidy.js';

/** Longer than the 12 hours after which an ingestion times out. */
const GRACE_MS = 20 * 3_600_000;

export const handler: Handler<RunEvent> = sqlStageHandler('tidy', (lake, { runId }) => tidyLake(lake, runId, GRACE_MS));
