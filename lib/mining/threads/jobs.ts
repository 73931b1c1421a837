import { mineBranches } from '../branches.js';
import { buildForest } from '../forest.js';
import type { WorkQueue } from './work-queue.js';

const jobs = { buildForest, mineBranches };

export type JobName = keyof typeof jobs;
export type InputOf<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type OutputOf<Name extends JobName> = ReturnType<(typeof jobs)[Name]>;

/**
 * The jobs that can run on several threads. Inputs and outputs are plain data, and an output's arrays are transferred,
 * not copied.
 */
export const JOBS: { [Name in JobName]: (input: InputOf<Name>, queue: WorkQueue) => OutputOf<Name> } = jobs;

/** The message that starts a worker on a job. */
export interface JobMessage<Name extends JobName = JobName> {
  readonly name: Name;
  readonly input: InputOf<Name>;
  readonly cursor: Int32Array;
  /** The calling thread claims this task for the worker, so that a worker that is slow to start still has work. */
  readonly firstTask: number;
}
