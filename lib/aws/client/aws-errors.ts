import { errorCode, UserError } from '../../common/errors.js';

const SIGN_IN = 'Sign in with "aws sso login" or "aws configure", or set AWS_PROFILE.';

/** Each pattern is tried on an error's name, code and message, since each AWS service names the same fault differently. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/Region is missing/, 'No AWS region is set. Set AWS_REGION to the region of the stack, or give your profile one.'],
  [
    /ExpiredToken|TokenRefreshRequired|(token|session)\b.* (is|has) expired/i,
    `Your AWS credentials have expired. ${SIGN_IN}`,
  ],
  [/^(Credentials|Token)ProviderError/, `No AWS credentials were found. ${SIGN_IN}`],
  [
    /RequestTimeTooSkewed|RequestExpired|Signature (expired|not yet current)/,
    "AWS says that this machine's clock is wrong. Set it, and run again.",
  ],
  [
    /^(InvalidClientTokenId|UnrecognizedClient|InvalidAccessKeyId|InvalidToken|SignatureDoesNotMatch|InvalidSignature)/,
    `AWS does not accept your credentials. ${SIGN_IN}`,
  ],
  [
    /AccessDenied|not authorized to perform/,
    "AWS denies access. Check AWS_PROFILE, or have the permission added to your role: reading takes the stack's analyst " +
      'policy and cloudformation:DescribeStacks, and docs/commands.md lists what "upload" and "rebuild" take.',
  ],
  [/^(TooManyRequests|Throttling|SlowDown)/, 'The account is at one of its AWS quotas. Run again in a minute.'],
  [
    /\b(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ECONNRESET|ETIMEDOUT|ENETUNREACH|TimeoutError)\b/,
    'AWS cannot be reached. Check the network, AWS_REGION and AWS_ENDPOINT_URL.',
  ],
];

/** Adds the cause and the fix to a known error of the AWS SDK. Any other error is returned unchanged. */
export function explainAwsError(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof UserError) return error;
  const text = `${error.name} ${errorCode(error) ?? ''} ${error.message}`;
  const explanation = CAUSES.find(([pattern]) => pattern.test(text))?.[1];
  return explanation
    ? new UserError('aws_error', `${explanation}\n${error.message}`.trimEnd(), { cause: error })
    : error;
}
