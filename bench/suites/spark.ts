import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { pythonWith } from '../../scripts/python.js';
import { type Measurement, rounded } from '../measure.js';
import type { Workspace } from '../workspace.js';
import { runOn } from './whole-job.js';

/** Spark's memory is not measured, since it runs in several processes. */
type SparkRun = Omit<Measurement, 'peakMiB'>;

function sparkOn(work: Workspace, csv: string): SparkRun {
  const python = pythonWith('bench/peers/spark.txt');
  const env = {
    ...process.env,
    PYSPARK_PYTHON: python,
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_DIRS: work.path('spark-temp'),
  };
  const start = performance.now();
  const stdout = execFileSync(python, ['bench/peers/spark-job.py', csv, work.fresh('spark')], {
    encoding: 'utf8',
    env,
    stdio: 'pipe',
  });
  return { seconds: (performance.now() - start) / 1000, stdout };
}

/** Checks that a run gave Spark's answers, and compares their times. */
function compared({ seconds, peakMiB, stdout }: Measurement, peer: SparkRun): object {
  const { sales, itemsets, rules, totals } = JSON.parse(stdout);
  const answers = [sales, itemsets, rules, totals[0].revenue].join(' ');
  if (answers !== peer.stdout.trim()) throw new Error(`run gives ${answers}; Spark ${peer.stdout.trim()}`);
  return {
    seconds: rounded(seconds),
    'peak MiB': Math.round(peakMiB),
    "PySpark's seconds": rounded(peer.seconds),
    'times faster': rounded(peer.seconds / seconds),
  };
}

/** One run each of PySpark and `run`, on Online Retail II and on ten copies of it. The copies are also loaded with little memory. */
export function spark(work: Workspace): object {
  const single = work.onlineRetail();
  const copies = work.onlineRetail(10);
  const config = work.path('small.json');
  writeFileSync(config, '{"memoryMiB": 1024}');
  const onCopies = sparkOn(work, copies);
  return {
    'Online Retail II': compared(runOn(work, single), sparkOn(work, single)),
    'ten times': compared(runOn(work, copies), onCopies),
    'ten times, with memoryMiB 1024': compared(runOn(work, copies, '--config', config), onCopies),
  };
}
