/** A fault that the user can mend. Its message gives the cause and the fix, and is shown without a stack trace. */
export class UserError extends Error {
  override name = 'UserError';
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
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    super(`${file}: ${reason}`, options);
  }
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
