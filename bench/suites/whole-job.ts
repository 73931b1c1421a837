import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { pythonWith } from '../../scripts/python.js';
import { basketlake, type Measurement, measureNode, medianRun, rounded } from '../measure.js';
import type { Workspace } from '../workspace.js';

const ROUNDS = 5;

const floorOn = (work: Workspace, csv: string): Measurement =>
  measureNode(['bench/peers/duckdb-floor.mjs', csv, work.path('floor')]);

const oursOn = (work: Workspace, csv: string, ...flags: string[]): Measurement =>
  basketlake('run', csv, '--json', '--lake', work.fresh('lake'), ...flags);

/** Spark's memory is not measured, since it runs in several processes. */
type SparkRun = Omit<Measurement, 'peakMiB'> & { readonly peakMiB?: undefined };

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

/**
 * Checks that all runs gave the same answers, and compares each time with those of the bare DuckDB script and of Spark.
 */
function compared(
  floor: Measurement,
  spark: SparkRun,
  ours: Readonly<Record<string, Measurement>>,
): Record<string, object> {
  for (const [name, { stdout }] of Object.entries(ours)) {
    const { sales, itemsets, rules, totals } = JSON.parse(stdout);
    const answers = [sales, itemsets, rules, totals[0].revenue].join(' ');
    if (answers !== spark.stdout.trim() || sales !== Number.parseInt(floor.stdout, 10)) {
      throw new Error(`${name} gives ${answers}; Spark ${spark.stdout.trim()}; the floor ${floor.stdout.trim()}`);
    }
  }
  const rows = Object.entries({ 'DuckDB floor': floor, PySpark: spark, ...ours }).map(
    ([name, { seconds, peakMiB }]) => [
      name,
      {
        seconds: rounded(seconds),
        'times the floor': rounded(seconds / floor.seconds),
        'times faster than PySpark': rounded(spark.seconds / seconds),
        ...(peakMiB !== undefined && { 'peak MiB': Math.round(peakMiB) }),
      },
    ],
  );
  return Object.fromEntries(rows);
}

/** The whole job on Online Retail II. */
export function once(work: Workspace): object {
  const csv = work.onlineRetail();
  const rounds = Array.from({ length: ROUNDS }, () => ({ floor: floorOn(work, csv), ours: oursOn(work, csv) }));
  return compared(medianRun(rounds.map(({ floor }) => floor)), sparkOn(work, csv), {
    run: medianRun(rounds.map(({ ours }) => ours)),
  });
}

/** The whole job on ten copies of Online Retail II, also with little memory, and then on one more day. */
export function tenfold(work: Workspace): object {
  const csv = work.onlineRetail(10);
  writeFileSync(work.path('small.json'), '{"memoryMiB": 1024}');
  const limited = oursOn(work, csv, '--config', work.path('small.json'));
  const floor = floorOn(work, csv);
  const full = oursOn(work, csv);
  const day = basketlake('run', nextDay(work), '--lake', work.path('lake'));
  return {
    ...compared(floor, sparkOn(work, csv), { run: full, 'run with memoryMiB 1024': limited }),
    'one more day': {
      seconds: rounded(day.seconds),
      'peak MiB': Math.round(day.peakMiB),
      'of the full load': rounded(day.seconds / full.seconds),
    },
  };
}

/** The last day's lines ten times over, as new orders of the day after. */
function nextDay(work: Workspace): string {
  const [header = '', ...lines] = work.unzipped('online-retail/online-retail-ii.csv.gz').toString().split('\n');
  const day = lines
    .filter((line) => line.includes(',2011-12-09 '))
    .map((line) => line.replace(',2011-12-09 ', ',2011-12-10 '));
  const copies = Array.from({ length: 10 }, (_, copy) => day.map((line) => line.replace(',', `9${copy},`)));
  writeFileSync(work.path('day.csv'), `${[header, ...copies.flat()].join('\n')}\n`);
  return work.path('day.csv');
}
