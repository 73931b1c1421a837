import { RefusedFile } from '../common/errors.js';
import type { Refusal } from '../ledger/ledger.js';

// How an error travels from the stage that threw it, through a workflow's Catch, to the stage that reports it.

/** What a workflow's Catch hands on. Lambda and ECS each put a JSON object into `Cause`. */
export interface CaughtError {
  readonly Error: string;
  readonly Cause?: string;
}

interface LambdaFailure {
  readonly errorMessage?: unknown;
}

interface StoppedTask {
  readonly StoppedReason?: string;
  readonly Containers?: readonly { readonly ExitCode?: number; readonly Reason?: string }[];
  readonly Overrides?: {
    readonly ContainerOverrides?: readonly { readonly Environment?: readonly { Name: string; Value: string }[] }[];
  };
}

type RefusalCause = Pick<Refusal, 'code' | 'reason'>;

const MAX_MESSAGE_LENGTH = 4000;

/** Lambda passes on only an error's name and message, so the code and reason of a refusal go into the message as JSON. */
export function forWorkflow(error: unknown): unknown {
  if (!(error instanceof RefusedFile)) return error;
  const refusal: RefusalCause = { code: error.code, reason: error.reason.slice(0, MAX_MESSAGE_LENGTH) };
  return Object.assign(new Error(JSON.stringify(refusal), { cause: error }), { name: error.name });
}

/** The refusal that `forWorkflow` encoded. Undefined for any other error. */
export function refusalIn(caught: CaughtError): RefusalCause | undefined {
  if (caught.Error !== 'RefusedFile') return undefined;
  const { code, reason } = parseObject<RefusalCause>(lambdaMessage(caught));
  return code === undefined || reason === undefined ? undefined : { code, reason };
}

/** A caught error as a sentence for a person. */
export function causeOf(caught: CaughtError): string {
  const task = parseObject<StoppedTask>(caught.Cause);
  const plain = caught.Cause ? `${caught.Error}: ${caught.Cause}` : caught.Error;
  const message = Array.isArray(task.Containers)
    ? describeStoppedTask(task)
    : (refusalIn(caught)?.reason ?? lambdaMessage(caught) ?? plain);
  return message.slice(0, MAX_MESSAGE_LENGTH);
}

function lambdaMessage({ Cause }: CaughtError): string | undefined {
  const { errorMessage } = parseObject<LambdaFailure>(Cause);
  return typeof errorMessage === 'string' ? errorMessage : undefined;
}

function describeStoppedTask({ StoppedReason, Containers = [], Overrides }: StoppedTask): string {
  const failed = Containers.find(({ ExitCode, Reason }) => ExitCode || Reason);
  const why = [StoppedReason, failed?.Reason, failed?.ExitCode && `exit code ${failed.ExitCode}`]
    .filter(Boolean)
    .join('; ');
  const variables = Overrides?.ContainerOverrides?.flatMap(({ Environment = [] }) => Environment);
  const stage = variables?.find(({ Name }) => Name === 'BASKETLAKE_STAGE')?.Value;
  return stage === 'models'
    ? `The models failed (${why}). Their tables are those of their last good run. The task's log has the cause.`
    : `The miner failed (${why}). The KPIs are up to date, and the rules are those of its last good run. Its log has the cause.`;
}

/** Text that is not a JSON object gives an empty one. */
function parseObject<Shape>(text = ''): Partial<Shape> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}
