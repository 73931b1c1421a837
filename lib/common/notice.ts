/** A note, a warning or the reason for a refusal. */
export interface Notice {
  /** A stable name in snake case for programs to match on. The wording of a message may change. */
  readonly code: string;
  readonly message: string;
  /** The name of the file that it is about, where whatever holds the notice does not already say. */
  readonly file?: string;
}

/** The notice as one line for a person, starting with its file. */
export function noticeText({ file, message }: Notice): string {
  return file === undefined ? message : `${file}: ${message}`;
}
