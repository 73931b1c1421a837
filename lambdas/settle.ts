import { type Handler, type JobEvent, stageHandler } from '../lib/aws/handler.js';
import { mapItems } from '../lib/aws/map-items.js';
import { settleFile } from '../lib/stages/bronze/cut.js';

export const handler: Handler<JobEvent> = stageHandler('settle', async (lake, { job }) => {
  const { chunks } = await settleFile(lake, job);
  return { job, chunks, items: await mapItems(lake.store, job, 'convert', chunks) };
});
