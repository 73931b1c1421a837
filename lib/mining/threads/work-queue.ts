/** One thread's view of a job. A job consists of tasks, numbered from 0, that can be done in any order. */
export interface WorkQueue {
  /** Returns a task that no other thread will get. A number past the last task means that the job is done. */
  claim(): number;
  /**
   * Gives an estimate of the work that is left, which may start more threads. A step is about the cost of reading one
   * item.
   */
  reportRemaining(steps: number): void;
}

/** Claims the next task. All threads of a job share `cursor`. */
export function claimFrom(cursor: Int32Array): number {
  return Atomics.add(cursor, 0, 1);
}
