import { execFileSync } from 'node:child_process';
import { findPython, pythonWith } from '../../scripts/python.js';
import { measureNode, rounded } from '../measure.js';
import type { Workspace } from '../workspace.js';
import { bundled } from './mining/bundle.js';

const CASES = [
  ['retail', '0.001'],
  ['retail', '0.0001'],
  ['T10I4D100K', '0.001'],
  ['mushroom', '0.2'],
  ['mushroom', '0.1'],
  ['chess', '0.6'],
  ['chess', '0.5'],
] as const;

/** Each miner runs this many times, and its best time counts. */
const ROUNDS = '5';

interface Timing {
  readonly ms: number;
  readonly itemsets: number;
}

type Peers = Record<'pyfim FP-Growth' | 'pyfim Eclat' | 'rusket', Timing>;

const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

const speedUps = (overFpGrowth: number, overBest: number): object => ({
  'times faster than FP-Growth': rounded(overFpGrowth),
  'times faster than the best': rounded(overBest),
});

/**
 * Times each miner from baskets in memory to itemsets in memory, once warm. The peers and ours run in separate
 * processes.
 */
export async function miner(work: Workspace): Promise<object> {
  const system = findPython(11);
  if (!system) throw new Error('The peer miners need Python 3.11 or later, with venv, and a C compiler.');
  const python = pythonWith('bench/peers/miners.txt', system);
  const program = await bundled(work, 'time-file');
  const results = CASES.map(([name, support]) => {
    const args = [work.publicFile(`baskets/${name}.dat.gz`), support, ROUNDS];
    const peers: Peers = JSON.parse(execFileSync(python, ['bench/peers/miners.py', ...args], { encoding: 'utf8' }));
    const ours: Timing = JSON.parse(measureNode([program, ...args]).stdout);
    for (const [peer, { itemsets }] of Object.entries(peers)) {
      if (itemsets === ours.itemsets) continue;
      throw new Error(`On ${name} at ${support}, ${peer} finds ${itemsets} itemsets and we find ${ours.itemsets}.`);
    }
    const times = Object.entries({ ...peers, basketlake: ours }).map(([who, { ms }]) => [`${who}, ms`, rounded(ms)]);
    return {
      title: `${name}, ${support}`,
      figures: { itemsets: ours.itemsets, ...Object.fromEntries(times) },
      overFpGrowth: peers['pyfim FP-Growth'].ms / ours.ms,
      overBest: Math.min(...Object.values(peers).map(({ ms }) => ms)) / ours.ms,
    };
  });
  return {
    ...Object.fromEntries(
      results.map(({ title, figures, overFpGrowth, overBest }) => [
        title,
        { ...figures, ...speedUps(overFpGrowth, overBest) },
      ]),
    ),
    'geometric mean': speedUps(
      geometricMean(results.map(({ overFpGrowth }) => overFpGrowth)),
      geometricMean(results.map(({ overBest }) => overBest)),
    ),
  };
}
