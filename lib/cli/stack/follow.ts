import { UserError } from '../../common/errors.js';
import { counted, shellWord } from '../../common/text.js';
import type { ObjectStore } from '../../lake/ports.js';
import { type Ledger, uploadId } from '../../ledger/ledger.js';
import { readLedger } from '../../ledger/store.js';
import type { Admission } from '../../ledger/transitions/admit.js';
import { showProgress, tell } from '../output/progress.js';
import type { SentFile } from './send.js';
import { showRefresh, watch } from './wait.js';

const QUIET_MINUTES = 2;
const QUIET =
  `the stack has read no file in ${QUIET_MINUTES} minutes. A large one takes longer, and a stack under 15 ` +
  'minutes old may miss an upload: send it again. Otherwise, look at the ingest workflow in Step Functions. The wait goes on.';

export interface Followed {
  readonly after: Ledger;
  readonly admissions: readonly Admission[];
  /** Why the run that took the last of them failed. */
  readonly error: string | undefined;
}

interface Standing {
  readonly after: Ledger;
  readonly admissions: readonly Admission[];
  /** The names of those that the ledger has not heard of. */
  readonly unseen: readonly string[];
  /** How many arrivals a run must have taken to have taken them all. */
  readonly arrivals: number;
}

/** Waits until a finished run has taken every upload that was admitted or refused. They may be spread over several. */
export async function followUploads(
  store: ObjectStore,
  sent: readonly SentFile[],
  { stack, timeout }: { readonly stack: string; readonly timeout: number },
): Promise<Followed> {
  const look = async (): Promise<Standing> => {
    const standing = standingOf(await readLedger(store), sent);
    if (standing.unseen.length > 0) showProgress('bronze', standing.admissions.length, sent.length);
    else showRefresh(standing.after);
    return standing;
  };
  let standing = await watch(look, isDone, Math.min(timeout, QUIET_MINUTES));
  if (!isDone(standing) && timeout > QUIET_MINUTES) {
    if (standing.admissions.length === 0) tell('note', QUIET);
    standing = await watch(look, isDone, timeout - QUIET_MINUTES);
  }
  const { after, admissions, unseen, arrivals } = standing;
  if (isDone(standing)) return { after, admissions, error: arrivals > 0 ? after.lastRun?.error : undefined };

  const names = unseen.length > 3 ? counted(unseen.length, 'file') : unseen.join(', ');
  const [cause, workflow] =
    unseen.length > 0 ? [`the stack has not read ${names}`, 'ingest'] : ['the refresh has not finished', 'refresh'];
  throw new UserError(
    'timed_out',
    `After ${counted(timeout, 'minute')} ${cause}. The upload is safe and the work goes on: see ` +
      `"basketlake status --stack ${shellWord(stack)}" later, or give a longer --timeout.\n` +
      `If no ${workflow} workflow is running in Step Functions, see why the last one ended, and upload again: that doubles nothing.`,
  );
}

function isDone({ after, unseen, arrivals }: Standing): boolean {
  return unseen.length === 0 && (after.lastRun?.arrivals ?? 0) >= arrivals;
}

function standingOf(after: Ledger, sent: readonly SentFile[]): Standing {
  const [admitted, refused, unseen]: [Admission[], Admission[], string[]] = [[], [], []];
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
      // A later refusal of the same bytes under the same name takes this one's place.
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
