import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basketlake, measureNode, rounded } from '../measure.js';
import type { Workspace } from '../workspace.js';
import { bundled } from './mining/bundle.js';

const MILLIONS = [1, 10];
const SUPPORTS = [0.01, 0.001];

/** Measures the whole process of `basketlake mine`. */
function chessRules(work: Workspace, ...flags: readonly string[]): object {
  const thresholds = ['--min-support', '0.6', '--min-confidence', '0.9'];
  const run = basketlake('mine', work.publicFile('baskets/chess.dat.gz'), ...thresholds, '--json', ...flags);
  const { itemsets, rules } = JSON.parse(run.stdout);
  return { seconds: rounded(run.seconds), 'peak MiB': Math.round(run.peakMiB), itemsets, rules };
}

/** The time leaves out generating the pairs. The memory includes them, as it does in the pipeline. */
function generated(program: string, baskets: number, support: number, threads: number): object {
  const { stdout, peakMiB } = measureNode([program, ...[baskets, support, threads].map(String)]);
  const { seconds, ...counts } = JSON.parse(stdout);
  return { seconds: rounded(seconds), 'peak MiB': Math.round(peakMiB), ...counts };
}

/** Time and peak memory of many rules, and of many baskets on one thread and on all. Each is one cold run. */
export async function baskets(work: Workspace): Promise<object> {
  const out = work.fresh('chess-rules');
  const rows: Record<string, object> = {
    'chess rules, generated': chessRules(work),
    'chess rules, generated and written': chessRules(work, '--out', out),
  };
  rmSync(out, { recursive: true });
  const program = await bundled(work, 'time-generated');
  for (const millions of MILLIONS) {
    for (const support of SUPPORTS) {
      for (const threads of new Set([1, availableParallelism()])) {
        const title = `${millions} million baskets at ${support}, ${threads} thread${threads === 1 ? '' : 's'}`;
        rows[title] = generated(program, millions * 1e6, support, threads);
      }
    }
  }
  return rows;
}
