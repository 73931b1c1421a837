// `npm run bench` runs every suite but the three longest. `npm run bench -- NAME...` runs the named suites.
import { availableParallelism, cpus } from 'node:os';
import { age, maintain } from './suites/age.js';
import { baskets } from './suites/baskets.js';
import { daily } from './suites/daily.js';
import { dashboard } from './suites/dashboard.js';
import { miner } from './suites/miner.js';
import { models } from './suites/models.js';
import { rules } from './suites/rules.js';
import { scale } from './suites/scale.js';
import { spark } from './suites/spark.js';
import { startup } from './suites/startup.js';
import { text } from './suites/text.js';
import { once, tenfold } from './suites/whole-job.js';
import { Workspace } from './workspace.js';

type Suite = (work: Workspace) => object | Promise<object>;

const USUAL: Readonly<Record<string, Suite>> = {
  once,
  tenfold,
  spark,
  daily,
  startup,
  miner,
  baskets,
  rules,
  dashboard,
  models,
  text,
};
/** `scale` takes 40 minutes and 30 GB of disk, `age` 20 minutes and `maintain` 5. */
const ALL: Readonly<Record<string, Suite>> = { ...USUAL, scale, age, maintain };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL);
if (names.some((name) => !Object.hasOwn(ALL, name))) {
  console.error(`The suites are ${Object.keys(ALL).join(', ')}.`);
  process.exit(2);
}

const work = new Workspace();
try {
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}`);
  for (const name of names) {
    console.log(`\n${name}`);
    console.table(await ALL[name]?.(work));
  }
} finally {
  work.remove();
}
