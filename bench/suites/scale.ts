import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { basketlake, rounded } from '../measure.js';
import type { Call, Report, StageName } from '../stage.js';
import type { Workspace } from '../workspace.js';

const MILLIONS = [1, 10, 100];
const STAGES: readonly StageName[] = [
  'inspect',
  'survey',
  'settle',
  'convert',
  'commit-bronze',
  'plan',
  'silver',
  'commit-silver',
  'gold',
  'rules',
  'finish',
];
const FANNED_OUT: readonly StageName[] = ['survey', 'convert', 'silver'];

async function invoke(call: Call): Promise<Report> {
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--import',
    'tsx',
    'bench/stage.ts',
    JSON.stringify(call),
  ]);
  return JSON.parse(stdout);
}

/**
 * Sends generated rows through each stage as AWS would: in separate processes, one step at a time, with a function's
 * memory.
 */
export async function scale(work: Workspace): Promise<object> {
  const rows: Record<string, object> = {};
  const fileOf = (millions: number): string => work.path(`shop-${millions}.csv`);
  for (const millions of MILLIONS) basketlake('sample', '--rows', String(millions * 1e6), '--out', fileOf(millions));
  for (const millions of MILLIONS) {
    const file = fileOf(millions);
    const lake = work.fresh('lake');
    let pointer: Call['pointer'] = { job: '', count: 1 };
    for (const stage of STAGES) {
      const count = FANNED_OUT.includes(stage) ? pointer.count : 1;
      const processes = Math.min(availableParallelism(), count);
      const shares = Array.from({ length: processes }, (_, worker) =>
        Array.from({ length: count }, (_, step) => step).filter((step) => step % processes === worker),
      );
      const reports = await Promise.all(shares.map((steps) => invoke({ stage, lake, file, pointer, steps })));
      pointer = { ...pointer, ...reports[0]?.result };
      const seconds = reports.flatMap((report) => report.seconds);
      rows[`${millions} million: ${stage}`] = {
        steps: count,
        'seconds, all steps': rounded(seconds.reduce((sum, step) => sum + step)),
        'longest step': rounded(Math.max(...seconds)),
        'peak MiB': Math.round(Math.max(...reports.map(({ peakMiB }) => peakMiB))),
        'disk MiB': Math.round(Math.max(...reports.map(({ diskMiB }) => diskMiB))),
      };
    }
    const counted = basketlake(
      'query',
      'select sales_rows + return_rows + rejected_rows from ops_files',
      '--format',
      'csv',
      '--lake',
      lake,
    );
    if (!counted.stdout.includes(String(millions * 1e6))) throw new Error(`Rows are missing: ${counted.stdout}`);
    rmSync(file);
  }
  return rows;
}
