/** An error that the user can fix. Its message gives the cause and the fix, and is shown without a stack trace. */
export class UserError extends Error {
  override name = 'UserError';

  /** @param code A stable name in snake case for programs to match on. The wording of a message may change. */
  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A wrong call: a bad flag, argument or setting. */
export class UsageError extends UserError {
  override name = 'UsageError';
}

/** A file that cannot be loaded as it is. Trying again will not help. */
export class RefusedFile extends UserError {
  override name = 'RefusedFile';

  constructor(
    readonly file: string,
    code: string,
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    super(code, `${file}: ${reason}`, options);
  }
}

/** The `code` of a Node system error, such as `ENOENT`. It is `undefined` for a `UserError`, whose code is ours. */
export function errorCode(error: unknown): string | undefined {
  if (error instanceof UserError) return undefined;
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
