import { withStack } from '../../aws/client/connect.js';
import { followUploads } from '../../aws/client/follow.js';
import { type SentFile, sendFiles } from '../../aws/client/send.js';
import { summaryOn } from '../../aws/client/summary.js';
import { isIgnored, LANDING } from '../../aws/landing.js';
import { UserError } from '../../common/errors.js';
import { counted, printable, shellWord } from '../../common/text.js';
import { S3Store } from '../../lake/aws/s3-store.js';
import { readLedger } from '../../ledger/store.js';
import type { Admission } from '../../ledger/transitions/admit.js';
import { type Found, findFiles } from '../../local/find-files.js';
import type { StackFlags } from '../flags.js';
import { clearProgress, tell } from '../output/progress.js';
import { failureJson, report, reportRefusals, tellRefusals } from '../output/report.js';
import { terminal } from './terminal.js';

export interface UploadFlags extends StackFlags {
  readonly wait?: boolean;
}

export async function uploadFiles(paths: readonly string[], flags: UploadFlags): Promise<void> {
  const { files, faults } = withoutHidden(await findFiles(paths, flags.lake));
  const unread = faults.map((fault): Admission => ({ ...fault, status: 'refused' }));
  if (files.length === 0) return reportRefusals(faults, flags);

  const caller = terminal();
  await withStack(flags.stack, async (stack) => {
    const store = new S3Store(stack.bucket);
    const before = flags.wait ? await readLedger(store) : undefined;
    const sent = await sendFiles(store, files, caller);
    if (!before) {
      clearProgress();
      const messages = tellRefusals(faults);
      console.log(
        flags.json ? JSON.stringify({ bucket: stack.bucket, files: sent, messages }) : receipt(sent, store, flags),
      );
      return;
    }
    const { after, error, ...followed } = await followUploads(store, sent, flags, caller);
    const admissions = [...followed.admissions, ...unread];
    const runId = after.lastRun?.runId;
    if (runId !== undefined && error === undefined)
      return report(await summaryOn(stack, { runId, before, after, admissions }, caller).finally(clearProgress), flags);
    const refusals = admissions.filter((admission) => admission.status === 'refused');
    if (error === undefined) return reportRefusals(refusals, flags);
    const message = `Run ${runId} failed, and the next will finish its work. ${error}`;
    const refused = tellRefusals(refusals);
    if (!flags.json) throw new UserError('run_failed', message);
    // A thrown error would be printed as JSON alone, without the refusals.
    tell('error', message);
    console.log(failureJson([{ level: 'error', code: 'run_failed', message }, ...refused]));
    process.exitCode = 1;
  });
}

/** A stack ignores a hidden file without recording it, so --wait would never end. Such a file is refused here. */
function withoutHidden({ files, faults }: Found): Found {
  const hidden = files.filter(({ name }) => isIgnored(LANDING + name));
  const reason = 'a stack does not load a file whose name starts with a dot. Rename it.';
  return {
    files: files.filter((file) => !hidden.includes(file)),
    faults: [...faults, ...hidden.map(({ name }) => ({ name, code: 'hidden_file', reason }))],
  };
}

function receipt(sent: readonly SentFile[], store: S3Store, { stack }: UploadFlags): string {
  const names = sent.length > 3 ? counted(sent.length, 'file') : sent.map(({ name }) => name).join(', ');
  return [
    `Uploaded ${names} to ${store.location(LANDING)}`,
    `The stack takes it from here. To see how far it is: npx basketlake --stack ${shellWord(stack)} status`,
  ]
    .map(printable)
    .join('\n');
}
