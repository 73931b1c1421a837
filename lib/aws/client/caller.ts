import type { Notice } from '../../common/notice.js';

/** What the client needs from the program that uses it. The client itself prints nothing and handles no signals. */
export interface Caller {
  /** Absent where nobody watches, which saves the requests that only progress needs. */
  readonly onProgress?: (stage: string, done: number, total: number) => void;
  readonly onNote: (note: Notice) => void;
  /** Runs work that would go on in AWS after the program has ended. The signal asks the work to stop. */
  readonly interruptibly: <Result>(work: (signal: AbortSignal) => Promise<Result>) => Promise<Result>;
}

/** A call that waits for a stack. */
export interface StackCall {
  /** As given to `--stack`. */
  readonly stack: string;
  /** In minutes. */
  readonly timeout: number;
}
