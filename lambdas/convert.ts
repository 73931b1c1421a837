import type { Branch, Handler, JobEvent } from '../lib/aws/handler.js';
import { sqlStageHandler } from '../lib/aws/sql-handler.js';
import { convertChunk } from '../lib/stages/bronze/convert.js';

export const handler: Handler<JobEvent & Branch> = sqlStageHandler('convert', (lake, { job, index }) =>
  convertChunk(lake, job, index),
);
