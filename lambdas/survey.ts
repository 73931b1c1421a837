import { type Branch, type Handler, type JobEvent, stageHandler } from '../lib/aws/handler.js';
import { surveyFileChunk } from '../lib/stages/bronze/cut.js';

export const handler: Handler<JobEvent & Branch> = stageHandler('survey', (lake, { job, index }) =>
  surveyFileChunk(lake, job, index),
);
