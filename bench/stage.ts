// One process of the `scale` suite: it stands for a Lambda function, or for the Fargate task.

import { linkSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DUCKDB_SHARE } from '../lib/aws/sql-handler.js';
import { parseSettings } from '../lib/config/schema.js';
import { DuckDbEngine } from '../lib/lake/duckdb/engine.js';
import { disk } from '../lib/lake/local/disk.js';
import { localWarehouse } from '../lib/lake/local/local-lake.js';
import type { Lake } from '../lib/lake/ports.js';
import { commitBronze } from '../lib/stages/bronze/commit.js';
import { convertChunk } from '../lib/stages/bronze/convert.js';
import { settleFile, surveyFileChunk } from '../lib/stages/bronze/cut.js';
import { type Inspected, inspectFile } from '../lib/stages/bronze/inspect.js';
import { finishRefresh } from '../lib/stages/finish/finish.js';
import { buildGold } from '../lib/stages/gold/build.js';
import { planRefresh } from '../lib/stages/plan/plan.js';
import { prepareRefresh } from '../lib/stages/prepare/prepare.js';
import { mineRules } from '../lib/stages/rules/mine-rules.js';
import { buildSilver } from '../lib/stages/silver/build.js';
import { commitSilver } from '../lib/stages/silver/commit.js';

/** The construct's default memory for a function and for the task. */
const FUNCTION_MIB = 3008;
const TASK_MIB = 8192;
const runId = 'bench';

interface Pointer {
  readonly job: string;
  /** The number of steps in the next stage that runs in parallel. */
  readonly count: number;
}

export interface Call {
  readonly stage: StageName;
  readonly lake: string;
  readonly file: string;
  readonly pointer: Pointer;
  readonly steps: readonly number[];
}

export interface Report {
  readonly seconds: readonly number[];
  readonly peakMiB: number;
  /** The peak of what a step would download on AWS, plus what it wrote or spilled. */
  readonly diskMiB: number;
  readonly result: Partial<Pointer>;
}

const settings = parseSettings({ nonProductSkus: ['POST'] });
const pointerTo = ({ job, chunks }: Inspected): Pointer => ({ job, count: chunks });

const STAGES = {
  inspect: (lake, { file }) =>
    inspectFile(lake, settings, {
      key: file,
      name: 'shop.csv',
      bytes: statSync(file).size,
      uploadedAt: new Date().toISOString(),
    }).then(pointerTo),
  survey: (lake, { pointer }, step) => surveyFileChunk(lake, pointer.job, step),
  settle: (lake, { pointer }) => settleFile(lake, pointer.job).then(pointerTo),
  convert: (lake, { pointer }, step) => lake.engine.sideBySide(() => convertChunk(lake, pointer.job, step)),
  'commit-bronze': (lake, { pointer }) => commitBronze(lake, [pointer.job]).then(() => ({})),
  plan: async (lake) => {
    await prepareRefresh(lake, settings, { runId });
    return { count: (await planRefresh(lake, { runId })).batches };
  },
  silver: (lake, _, step) => buildSilver(lake, runId, step),
  'commit-silver': (lake) => commitSilver(lake, runId),
  gold: (lake) => buildGold(lake, runId),
  rules: (lake) => mineRules(lake, runId),
  finish: (lake) => finishRefresh(lake, { runId, startedAt: new Date().toISOString() }).then(() => ({})),
} satisfies Record<string, (lake: Lake, call: { file: string; pointer: Pointer }, step: number) => Promise<unknown>>;

export type StageName = keyof typeof STAGES;

function bytesUnder(folder: string): number {
  try {
    return readdirSync(folder, { recursive: true, encoding: 'utf8' }).reduce(
      (sum, name) => sum + statSync(join(folder, name)).size,
      0,
    );
  } catch {
    // A file was deleted while the folder was being measured.
    return 0;
  }
}

const call: Call = JSON.parse(process.argv[2] ?? '');
const warehouse = localWarehouse(call.lake);
let mostBytes = 0;
const localPath = warehouse.store.localPath.bind(warehouse.store);
// A link stands in for a download from S3, so that the file counts as disk for as long as the step keeps it.
warehouse.store.localPath = async (key, spare) => {
  linkSync(await localPath(key, spare), spare);
  return spare;
};
const seconds: number[] = [];
let result: unknown;
for (const step of call.steps) {
  const folder = mkdtempSync(`${call.lake}-step-`);
  const start = performance.now();
  const engine = await DuckDbEngine.open(
    folder,
    Math.floor((call.stage === 'rules' ? TASK_MIB : FUNCTION_MIB) * DUCKDB_SHARE),
  );
  const watch = setInterval(() => {
    mostBytes = Math.max(mostBytes, bytesUnder(folder));
  }, 50);
  result = await STAGES[call.stage]({ ...warehouse, engine, landing: disk }, call, step);
  clearInterval(watch);
  engine.close();
  rmSync(folder, { recursive: true });
  seconds.push((performance.now() - start) / 1000);
}
const report: Report = {
  seconds,
  peakMiB: process.resourceUsage().maxRSS / 1024,
  diskMiB: mostBytes / 2 ** 20,
  result: result ?? {},
};
console.log(JSON.stringify(report));
