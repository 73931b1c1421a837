import { randomUUID } from 'node:crypto';
import {
  DescribeExecutionCommand,
  type DescribeExecutionOutput,
  ExecutionDoesNotExist,
  SFNClient,
  StartExecutionCommand,
} from '@aws-sdk/client-sfn';
import type { WorkflowRequest } from '../../aws/refresh.js';
import { UserError } from '../../common/errors.js';
import { counted, shellWord } from '../../common/text.js';
import { S3Store } from '../../lake/aws/s3-store.js';
import type { Ledger } from '../../ledger/ledger.js';
import { readLedger } from '../../ledger/store.js';
import type { Summary } from '../../query/summary.js';
import type { StackFlags } from '../flags.js';
import { withStack } from './connect.js';
import { summaryOn } from './summary.js';
import { showRefresh, watch } from './wait.js';

/** Starts a refresh with a request of its own, and follows it to its end. */
export function refreshStack(flags: StackFlags, requestFor: (ledger: Ledger) => WorkflowRequest): Promise<Summary> {
  const { policy, dateOrder, decimalMark, discountAs, minSupport, minConfidence } = flags;
  const overrides = { policy, dateOrder, decimalMark, discountAs, minSupport, minConfidence };
  const { timeout } = flags;
  return withStack(flags.stack, async (stack) => {
    const store = new S3Store(stack.bucket);
    const target = `--stack ${shellWord(stack.name)}`;
    const before = await readLedger(store);
    if (before.files.length === 0)
      throw new UserError(
        'no_files',
        `The stack has no files to build from. Load one with "basketlake upload FILE ${target}".`,
      );

    const client = new SFNClient();
    // Under a name, a request that the SDK repeats starts one execution.
    const name = `request-${randomUUID()}`;
    const { executionArn } = await client.send(
      new StartExecutionCommand({
        stateMachineArn: stack.refreshWorkflow,
        name,
        input: JSON.stringify({ ...requestFor(before), overrides }),
      }),
    );
    const look = async (): Promise<Partial<DescribeExecutionOutput>> => {
      if (process.stderr.isTTY) showRefresh(await readLedger(store));
      return client.send(new DescribeExecutionCommand({ executionArn })).catch((error) => {
        // Step Functions may not yet know an execution that it has just started.
        if (error instanceof ExecutionDoesNotExist) return { status: 'RUNNING' };
        throw error;
      });
    };
    const { status, output, error, cause } = await watch(look, (seen) => seen.status !== 'RUNNING', timeout);
    if (status === 'RUNNING') {
      throw new UserError(
        'timed_out',
        `After ${counted(timeout, 'minute')} the run has not finished. It goes on: see "basketlake status ${target}" ` +
          `later, or give a longer --timeout.\nIts execution is ${executionArn}`,
      );
    }
    if (status !== 'SUCCEEDED') {
      throw new UserError(
        'run_failed',
        `The run did not finish: ${cause || error || status}\nNothing is lost: run it again. Its execution is ${executionArn}`,
      );
    }
    const { runId } = JSON.parse(output ?? '{}');
    return summaryOn(stack, { runId, before, after: await readLedger(store), admissions: [] });
  });
}
