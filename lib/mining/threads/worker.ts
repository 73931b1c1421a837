import { parentPort } from 'node:worker_threads';
import { JOBS, type JobMessage, type JobName, type OutputOf } from './jobs.js';
import { claimFrom } from './work-queue.js';

function work<Name extends JobName>({ name, input, cursor, firstTask }: JobMessage<Name>): OutputOf<Name> {
  const reserved = [firstTask];
  return JOBS[name](input, { claim: () => reserved.pop() ?? claimFrom(cursor), reportRemaining: () => {} });
}

parentPort?.on('message', (message: JobMessage) => {
  const output = work(message);
  const columns = Object.values(output ?? {}).filter((value) => value instanceof Int32Array);
  parentPort?.postMessage(
    output,
    columns.map(({ buffer }) => buffer as ArrayBuffer),
  );
});
