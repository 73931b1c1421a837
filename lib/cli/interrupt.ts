/** The user pressed Ctrl-C, and the work in progress has been stopped. */
export class Interrupted extends Error {
  override name = 'Interrupted';
}

/**
 * Runs work that would go on after the process has ended, such as an Athena query. The first Ctrl-C aborts the signal,
 * so that the work can be cancelled. A second one ends the process at once.
 */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Interrupted('Interrupted.'));
  process.once('SIGINT', abort).once('SIGTERM', abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
    controller.signal.throwIfAborted();
  }
}
