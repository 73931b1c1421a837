import { execFileSync } from 'node:child_process';
import { findPython, pythonWith } from '../../scripts/python.js';
import { measureNode, median, ROUNDS, rounded, spread } from '../measure.js';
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

/** In each round, each miner runs this many times in one process, and its best time counts. */
const REPEATS = '5';

interface Timing {
  readonly ms: number;
  readonly itemsets: number;
}

const PEERS = ['pyfim FP-Growth', 'pyfim Eclat', 'rusket'] as const;
const MINERS = [...PEERS, 'basketlake'] as const;

/** One round of one case. */
type Timings = Record<(typeof MINERS)[number], Timing>;

const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

const overFpGrowth = (round: Timings): number => round['pyfim FP-Growth'].ms / round.basketlake.ms;
const overBest = (round: Timings): number => Math.min(...PEERS.map((peer) => round[peer].ms)) / round.basketlake.ms;

/** @param ratiosOf Gives a value of the ratio for each round. */
const speedUps = (ratiosOf: (ratio: (round: Timings) => number) => number[]): object => ({
  'times faster than FP-Growth': spread(ratiosOf(overFpGrowth)),
  'times faster than the best': spread(ratiosOf(overBest)),
});

/**
 * Times each miner from baskets in memory to itemsets in memory, once warm. The peers and ours take turns, in separate
 * processes. Each ratio, the geometric mean and the worst case are taken within a round, and shown as the median of the
 * rounds with their range.
 */
export async function miner(work: Workspace): Promise<object> {
  const system = findPython(11);
  if (!system) throw new Error('The peer miners need Python 3.11 or later, with venv, and a C compiler.');
  const python = pythonWith('bench/peers/miners.txt', system);
  const program = await bundled(work, 'time-file');
  const time = ([name, support]: (typeof CASES)[number]): Timings => {
    const args = [work.publicFile(`baskets/${name}.dat.gz`), support, REPEATS];
    const peers = JSON.parse(execFileSync(python, ['bench/peers/miners.py', ...args], { encoding: 'utf8' }));
    const ours: Timing = JSON.parse(measureNode([program, ...args]).stdout);
    for (const peer of PEERS) {
      const { itemsets } = peers[peer];
      if (itemsets === ours.itemsets) continue;
      throw new Error(`On ${name} at ${support}, ${peer} finds ${itemsets} itemsets and we find ${ours.itemsets}.`);
    }
    return { ...peers, basketlake: ours };
  };
  const rounds = Array.from({ length: ROUNDS }, () => CASES.map(time));

  const rows = CASES.map(([name, support], index) => {
    const ofCase = rounds.flatMap((cases) => cases[index] ?? []);
    const times = MINERS.map((who) => [`${who}, ms`, rounded(median(ofCase.map((round) => round[who].ms)))]);
    const figures = { itemsets: ofCase[0]?.basketlake.itemsets, ...Object.fromEntries(times) };
    return [`${name}, ${support}`, { ...figures, ...speedUps((ratio) => ofCase.map(ratio)) }];
  });
  return {
    ...Object.fromEntries(rows),
    'geometric mean': speedUps((ratio) => rounds.map((cases) => geometricMean(cases.map(ratio)))),
    'worst case': speedUps((ratio) => rounds.map((cases) => Math.min(...cases.map(ratio)))),
  };
}
