import { kmeans } from 'ml-kmeans';
import { draw } from '../../common/random.js';
import { TooLittle, type Trial } from '../score.js';
import { cheapest, indexes, mean, standardizer, sum, thinned } from '../stats.js';
import type { Habits } from './habits.js';

export const SEGMENTS = ['High value', 'Regular', 'New', 'At risk', 'Lapsed', 'Occasional'] as const;

const CLUSTERS = 5;
const FITTED_BUYERS = 5000;
const STARTS = 4;
const RESAMPLES = 10;
const LEAST_CUSTOMERS = 40;

type Point = number[];

const distance = (a: Point, b: Point): number => a.reduce((total, value, at) => total + (value - b[at]!) ** 2, 0);

const nearest = (centres: readonly Point[], point: Point): number =>
  cheapest(indexes(centres.length), (at) => distance(point, centres[at]!));

function centresOf(points: Point[], seed: number): Point[] {
  const tries = indexes(STARTS).map(
    (start) =>
      kmeans(points, CLUSTERS, { seed: seed * STARTS + start + 1, maxIterations: 50, tolerance: 1e-4 }).centroids,
  );
  return cheapest(tries, (centres) => sum(points.map((point) => distance(point, centres[nearest(centres, point)]!))));
}

/** The adjusted Rand index: 1 where two labellings group alike, about 0 where they agree by chance. */
export function agreement(a: readonly number[], b: readonly number[]): number {
  const pairsIn = (labels: readonly number[]): number => {
    const counts = new Map<number, number>();
    for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
    return sum([...counts.values()].map((count) => (count * (count - 1)) / 2));
  };
  const [both, inA, inB] = [pairsIn(a.map((label, at) => label * a.length + b[at]!)), pairsIn(a), pairsIn(b)];
  const chance = (inA * inB) / ((a.length * (a.length - 1)) / 2);
  return inA + inB === 2 * chance ? 1 : (both - chance) / ((inA + inB) / 2 - chance);
}

/** Names a cluster by its centre, in deviations from the average customer. Two clusters may earn the same name. */
function nameOf([recency = 0, orders = 0, spend = 0, tenure = 0]: Point, isBest: boolean): (typeof SEGMENTS)[number] {
  const isValuable = orders + spend > 0;
  if (isBest && recency <= 0) return 'High value';
  if (recency > 0.5) return isValuable ? 'At risk' : 'Lapsed';
  if (tenure < -0.5) return 'New';
  if (!isValuable) return 'Occasional';
  return recency > 0 ? 'At risk' : 'Regular';
}

/** Clusters buyers by recency, orders, spend and tenure. Returns each one's index in `SEGMENTS`. */
export function segmentsOf(all: readonly Habits[], day: number): { segments: number[]; trial: Trial } {
  const raw = all.map(({ recency, orders, size, tenure }) => [
    Math.sqrt(recency),
    Math.log(orders),
    Math.log(size + 0.1),
    Math.sqrt(tenure),
  ]);
  const points = raw.map(standardizer(raw));
  const sample = thinned(points, FITTED_BUYERS);
  const kinds = new Set(sample.map(String)).size;
  if (kinds < LEAST_CUSTOMERS)
    throw new TooLittle(`it needs ${LEAST_CUSTOMERS} customers who differ, and there are ${kinds}`);
  const centres = centresOf(sample, 0);
  const labelled = (by: readonly Point[]): number[] => sample.map((point) => nearest(by, point));
  const labels = labelled(centres);
  const resampled = indexes(RESAMPLES).map((round) => {
    const drawn = sample.map((_, at) => sample[Math.floor(draw(round, at) * sample.length)]!);
    return labelled(centresOf(drawn, round + 1));
  });
  const shuffled = indexes(labels.length)
    .sort((a, b) => draw(RESAMPLES, a) - draw(RESAMPLES, b))
    .map((at) => labels[at]!);

  const best = cheapest(centres, ([, orders = 0, spend = 0]) => -orders - spend);
  const names = centres.map((centre) => SEGMENTS.indexOf(nameOf(centre, centre === best)));
  const period = [Math.floor(day - all.reduce((most, { tenure }) => Math.max(most, tenure), 0)), day] as const;
  const value = mean(resampled.map((other) => agreement(labels, other)));
  return {
    segments: points.map((point) => names[nearest(centres, point)]!),
    trial: {
      scores: [{ metric: 'stability', value, baseline: 'shuffled labels', baselineValue: agreement(labels, shuffled) }],
      isModelUsed: true,
      trained: period,
      scored: period,
      cases: sample.length,
    },
  };
}
