import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export interface Measurement {
  readonly seconds: number;
  readonly peakMiB: number;
  readonly stdout: string;
}

/** Runs Node on these arguments, and measures the whole process. */
export function measureNode(args: readonly string[]): Measurement {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ['--require', resolve('bench/peak-memory.cjs'), ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with ${status}\n${output[2]}`);
  return { seconds: (performance.now() - start) / 1000, peakMiB: Number(output[3]) / 1024, stdout: output[1] ?? '' };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** How many times a benchmark repeats its contenders, in turn. */
export const ROUNDS = 5;

/** The median of the rounds' values with their range, such as "2.41 (2.3 to 2.55)". */
export function spread(values: readonly number[]): string {
  return `${rounded(median(values))} (${rounded(Math.min(...values))} to ${rounded(Math.max(...values))})`;
}

export const basketlake = (...args: readonly string[]): Measurement => measureNode(['dist/basketlake.js', ...args]);

export const rounded = (value: number): number => Number(value.toPrecision(3));

/** The median time and the highest peak. */
export function medianRun(runs: readonly Measurement[]): Measurement {
  const peakMiB = Math.max(...runs.map((run) => run.peakMiB));
  return { seconds: median(runs.map((run) => run.seconds)), peakMiB, stdout: runs[0]?.stdout ?? '' };
}
