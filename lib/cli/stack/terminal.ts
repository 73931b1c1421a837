import type { Caller } from '../../aws/client/caller.js';
import { interruptibly } from '../interrupt.js';
import { showProgress, tell } from '../output/progress.js';

/** Shows the stack client's progress and notes on stderr, and stops its work on Ctrl-C. */
export function terminal(): Caller {
  return {
    onProgress: process.stderr.isTTY ? showProgress : undefined,
    onNote: ({ message }) => tell('note', message),
    interruptibly,
  };
}
