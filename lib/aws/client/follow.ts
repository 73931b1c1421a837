import { UserError } from '../../common/errors.js';
import { counted, shellWord } from '../../common/text.js';
import type { ObjectStore } from '../../lake/ports.js';
import { type Ledger, uploadId } from '../../ledger/ledger.js';
import { readLedger } from '../../ledger/store.js';
import type { Admission } from '../../ledger/transitions/admit.js';
import type { Caller, StackCall } from './caller.js';
import type { SentFile } from './send.js';
import { poll, refreshStage } from './wait.js';

const QUIET_MINUTES = 2;
const QUIET =
  `the stack has read no file in ${QUIET_MINUTES} minutes. A large one takes longer, and a stack under 15 ` +
  'minutes old may miss an upload: send it again. Otherwise, look at the ingest workflow in Step Functions. The wait goes on.';

export interface Followed {
  readonly after: Ledger;
  readonly admissions: readonly Admission[];
  /** The error of the run that loaded the last upload, if it failed. */
  readonly error: string | undefined;
}

interface UploadProgress {
  readonly after: Ledger;
  readonly admissions: readonly Admission[];
  /** The names of the uploads that are not in the ledger yet. */
  readonly unseen: readonly string[];
  /** How many of the ledger's arrivals a run must have processed to include all of these uploads. */
  readonly arrivals: number;
}

/** Waits until every upload is admitted or refused, and a run has finished with it. This may take several runs. */
export async function followUploads(
  store: ObjectStore,
  sent: readonly SentFile[],
  { stack, timeout }: StackCall,
  { onProgress, onNote }: Caller,
): Promise<Followed> {
  const read = async (): Promise<UploadProgress> => {
    const progress = progressOf(await readLedger(store), sent);
    if (progress.unseen.length > 0) onProgress?.('bronze', progress.admissions.length, sent.length);
    else onProgress?.(refreshStage(progress.after), 0, 0);
    return progress;
  };
  let progress = await poll(read, isDone, Math.min(timeout, QUIET_MINUTES));
  if (!isDone(progress) && timeout > QUIET_MINUTES) {
    if (progress.admissions.length === 0) onNote({ code: 'stack_is_quiet', message: QUIET });
    progress = await poll(read, isDone, timeout - QUIET_MINUTES);
  }
  const { after, admissions, unseen, arrivals } = progress;
  if (isDone(progress)) return { after, admissions, error: arrivals > 0 ? after.lastRun?.error : undefined };

  const names = unseen.length > 3 ? counted(unseen.length, 'file') : unseen.join(', ');
  const cause = unseen.length > 0 ? `the stack has not read ${names}` : 'the refresh has not finished';
  const workflow = unseen.length > 0 ? 'ingest' : 'refresh';
  throw new UserError(
    'timed_out',
    `After ${counted(timeout, 'minute')} ${cause}. The upload is safe and the work goes on: see ` +
      `"basketlake status --stack ${shellWord(stack)}" later, or give a longer --timeout.\n` +
      `If no ${workflow} workflow is running in Step Functions, see why the last one ended, and upload again: nothing is counted twice.`,
  );
}

function isDone({ after, unseen, arrivals }: UploadProgress): boolean {
  return unseen.length === 0 && (after.lastRun?.arrivals ?? 0) >= arrivals;
}

function progressOf(after: Ledger, sent: readonly SentFile[]): UploadProgress {
  const admitted: Admission[] = [];
  const refused: Admission[] = [];
  const unseen: string[] = [];
  let arrivals = 0;
  for (const { name, key, version } of sent) {
    const id = uploadId(key, version);
    // A zip or a workbook may be several files, which the ledger admits or refuses all at once.
    const own = after.arrivals.flatMap((arrival, place) => (arrival.upload === id ? [{ ...arrival, place }] : []));
    arrivals = Math.max(arrivals, ...own.map(({ place }) => place + 1));
    const refusals = after.refusals.filter(({ upload }) => upload.id === id);
    for (const { file } of own) {
      const first = after.files.find((known) => known.id === file && known.upload.id === id);
      if (file) admitted.push({ name: first?.upload.name ?? name, status: first ? 'new' : 'repeat', id: file });
      // The ledger keeps only the latest refusal of the same bytes under the same name, so look for that one.
      else if (refusals.length === 0) {
        const later = after.refusals.findLast(({ upload }) => upload.name === name);
        refused.push({
          name,
          status: 'refused',
          code: later?.code ?? 'file_refused',
          reason: later?.reason ?? 'it was refused, and has since come again.',
        });
      }
    }
    for (const { upload, code, reason } of refusals)
      refused.push({ name: upload.name, status: 'refused', code, reason });
    if (own.length + refusals.length === 0) unseen.push(name);
  }
  return { after, admissions: [...admitted, ...refused], unseen, arrivals };
}
