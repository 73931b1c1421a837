import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { sharedInts } from '../buffers.js';
import { type InputOf, JOBS, type JobMessage, type JobName, type OutputOf } from './jobs.js';
import { claimFrom } from './work-queue.js';
import { WORKER_SCRIPT } from './worker-script.js';

export interface ThreadOptions {
  /**
   * The maximum number of threads, including the caller's.
   * @default one for each core
   */
  readonly threads?: number;
  /**
   * One worker is started for each time this much work is left.
   * @default a few times the cost of starting a worker and compiling its code
   */
  readonly stepsPerWorker?: number;
  /** @default the miner's own */
  readonly workerScript?: string;
}

const STEPS_PER_WORKER = 150_000_000;

/** Runs jobs on the calling thread, and starts worker threads to help once a job turns out to be long enough. */
export class WorkerPool {
  private readonly workers: PooledWorker[] = [];

  constructor(private readonly options: ThreadOptions) {}

  /** Returns the output of each thread that took part, starting with the calling thread. */
  async run<Name extends JobName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>[]> {
    const { threads = availableParallelism(), stepsPerWorker = STEPS_PER_WORKER, workerScript } = this.options;
    const cursor = sharedInts(1);
    const replies: Promise<OutputOf<Name>>[] = [];
    const reportRemaining = (steps: number): void => {
      const wanted = Math.max(this.workers.length, Math.min(threads - 1, Math.floor(steps / stepsPerWorker)));
      while (replies.length < wanted) {
        this.workers[replies.length] ??= new PooledWorker(workerScript ?? WORKER_SCRIPT);
        replies.push(this.workers[replies.length]!.run({ name, input, cursor, firstTask: claimFrom(cursor) }));
      }
    };
    const callerOutput = JOBS[name](input, { claim: () => claimFrom(cursor), reportRemaining });
    return [callerOutput, ...(await Promise.all(replies))];
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.stop()));
  }
}

class PooledWorker {
  private readonly worker: Worker;
  /** Rejects when the thread fails or ends, whether or not it is on a job. */
  private readonly ended: Promise<never>;

  constructor(script: string) {
    this.worker = new Worker(script, { eval: true, execArgv: [] });
    this.ended = new Promise((_, reject) => {
      this.worker.on('error', (cause) => reject(new Error(`A mining thread failed: ${cause.message}`, { cause })));
      this.worker.on('exit', (code) => reject(new Error(`A mining thread ended early, with code ${code}.`)));
    });
    this.ended.catch(() => {});
  }

  run<Name extends JobName>(message: JobMessage<Name>): Promise<OutputOf<Name>> {
    this.worker.postMessage(message);
    const reply = new Promise<OutputOf<Name>>((resolve) => this.worker.once('message', resolve));
    const outcome = Promise.race([reply, this.ended]);
    // If the calling thread's part throws, nothing awaits this promise, and its rejection must not go unhandled.
    outcome.catch(() => {});
    return outcome;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
