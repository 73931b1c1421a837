import { setTimeout as sleep } from 'node:timers/promises';
import { DescribeExecutionCommand, ExecutionDoesNotExist, SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';

// The sweep starts executions in bursts, which Step Functions throttles.
const client = new SFNClient({ retryMode: 'adaptive', maxAttempts: 8 });

const ATTEMPTS = 4;
const PAUSE_MS = 1000;

/**
 * Step Functions forgets an execution 90 days after its end, or when its state machine is deleted. Its answers are only
 * eventually consistent, so it may also not know an execution that has just started. An execution therefore counts as
 * ended only if it is still unknown after several attempts.
 */
export async function isRunning(executionArn: string): Promise<boolean> {
  for (let attempt = 1; ; attempt++) {
    try {
      return (await client.send(new DescribeExecutionCommand({ executionArn }))).status === 'RUNNING';
    } catch (error) {
      if (!(error instanceof ExecutionDoesNotExist)) throw error;
      if (attempt === ATTEMPTS) return false;
      await sleep(PAUSE_MS);
    }
  }
}

export async function startExecution(stateMachineArn: string, input: object): Promise<void> {
  await client.send(new StartExecutionCommand({ stateMachineArn, input: JSON.stringify(input) }));
}
