import { writeFileSync } from 'node:fs';
import { basketlake, type Measurement, measureNode, medianRun, ROUNDS, rounded, spread } from '../measure.js';
import type { Workspace } from '../workspace.js';

export const runOn = (work: Workspace, csv: string, ...flags: string[]): Measurement =>
  basketlake('run', csv, '--json', '--lake', work.fresh('lake'), ...flags);

/** The bare DuckDB script and then `run`, which must find the same number of sales. */
function floorAndRun(work: Workspace, csv: string): { floor: Measurement; run: Measurement } {
  const floor = measureNode(['bench/peers/duckdb-floor.mjs', csv, work.path('floor')]);
  const run = runOn(work, csv);
  const { sales } = JSON.parse(run.stdout);
  if (sales !== Number.parseInt(floor.stdout, 10))
    throw new Error(`run finds ${sales} sales; the floor ${floor.stdout}`);
  return { floor, run };
}

/** A row of the report. Each ratio is of two times from the same round, since a machine's speed drifts. */
function report<Name extends string>(rounds: readonly Record<Name, Measurement>[], name: Name, against?: Name): object {
  const { seconds, peakMiB } = medianRun(rounds.map((round) => round[name]));
  const ratio = against && {
    against,
    ratio: spread(rounds.map((round) => round[name].seconds / round[against].seconds)),
  };
  return { seconds: rounded(seconds), 'peak MiB': Math.round(peakMiB), ...ratio };
}

/** The whole job on Online Retail II, and the commands that follow it. */
export function once(work: Workspace): object {
  const lake = ['--lake', work.path('lake')];
  const writeDashboard = (): Measurement => basketlake('dashboard', ...lake, '--out', work.path('dashboard.html'));
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ...floorAndRun(work, work.onlineRetail()),
    dashboard: writeDashboard(),
    models: basketlake('models', ...lake),
    laterDashboard: writeDashboard(),
  }));
  return {
    floor: report(rounds, 'floor'),
    run: report(rounds, 'run', 'floor'),
    dashboard: report(rounds, 'dashboard', 'run'),
    models: report(rounds, 'models', 'run'),
    'dashboard after models': report(rounds, 'laterDashboard', 'run'),
  };
}

/** The whole job on ten copies of Online Retail II, and then on one more day. */
export function tenfold(work: Workspace): object {
  const day = nextDay(work);
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ...floorAndRun(work, work.onlineRetail(10)),
    day: basketlake('run', day, '--lake', work.path('lake')),
  }));
  return {
    floor: report(rounds, 'floor'),
    run: report(rounds, 'run', 'floor'),
    'one more day': report(rounds, 'day', 'run'),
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
