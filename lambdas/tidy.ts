import type { Handler, RunEvent } from '../lib/aws/handler.js';
import { sqlStageHandler } from '../lib/aws/sql-handler.js';
import { tidyLake } from '../lib/stages/upkeep/tidy.js';

/** How long a file must have been unused before it is deleted. An ingestion times out sooner, after 12 hours. */
const GRACE_MS = 20 * 3_600_000;

export const handler: Handler<RunEvent> = sqlStageHandler('tidy', (lake, { runId }) => tidyLake(lake, runId, GRACE_MS));
