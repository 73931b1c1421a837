import { TooLittle, type Trial } from '../score.js';
import { cheapest, indexes, mean, standardizer, sum } from '../stats.js';
import { type Buyers, type Habits, OUTLOOK_DAYS } from './habits.js';
import { dot, type Family, interceptFor, LOGISTIC, POISSON, regress } from './regression.js';

/** Each topic's words for a customer whom it puts at risk, and for one whom it makes safe. */
const TOPICS = {
  recency: ['Few or no recent orders', 'Many recent orders'],
  frequency: ['Orders seldom', 'Orders often'],
  season: ['Did not order at this time last year', 'Ordered at this time last year'],
  size: ['Buys little', 'Buys a lot'],
} as const;

type Input = readonly [topic: keyof typeof TOPICS, of: (habits: Habits) => number];

const RECENCY: readonly Input[] = [['recency', ({ recency }) => Math.sqrt(recency)]];

const INPUTS: readonly Input[] = [
  ...RECENCY,
  ['recency', ({ warmth }) => Math.log(warmth + 0.05)],
  ['frequency', ({ visits }) => Math.log(visits)],
  ['frequency', ({ visits, tenure }) => Math.log(visits / (tenure + 60))],
  ['recency', ({ year }) => Math.log1p(year)],
  ['recency', ({ quarter }) => Math.log1p(quarter)],
  ['season', ({ season }) => Math.log1p(season)],
  ['size', ({ size, orders }) => Math.log(size / orders + 0.05)],
  ['size', ({ products, orders }) => Math.log1p(products / orders)],
];

/** How many days before the forecast's own each training day lies. Each is followed by 90 known days. */
const LOOKBACKS = [90, 135, 180, 225, 270, 315, 364, 454];
const LEAST_PAST_DAYS = 60;
const LEAST_CUSTOMERS = 50;
const TRAINING_BUYERS = 20_000;

export interface Outlook {
  readonly buyer: number;
  readonly churnProbability: number;
  readonly expectedOrders: number;
  readonly expectedSpend: number;
  /** An index into `REASONS`. */
  readonly reason: number;
}

export const REASONS: readonly string[] = Object.values(TOPICS).flat();

interface Predictor {
  readonly weights: readonly number[];
  readonly intercept: number;
}

const isRecent = ({ recency }: Habits): boolean => recency <= OUTLOOK_DAYS;

/** One giant order, often cancelled, says little of the next. Half a usual order tempers the average of a customer with few. */
function averageOrderOf({ spend, orders, largest, secondLargest }: Habits, usual: number): number {
  const excess = Math.max(largest - 5 * Math.max(secondLargest, 4 * usual), 0);
  return (Math.max(spend - excess, 0) + usual / 2) / (orders + 0.5);
}

/** Learns from earlier days what followed which habits. Each day has its own intercept, for the shop's seasons. */
function train(buyers: Buyers, day: number, inputs: readonly Input[]): (habits: Habits) => Outlook {
  const lookbacks = LOOKBACKS.filter((back) => day - back - LEAST_PAST_DAYS >= buyers.orders.at[0]!);
  const past = lookbacks.flatMap((back, group) =>
    buyers.habitsAt(day - back, TRAINING_BUYERS).map((habits) => ({ habits, group })),
  );
  const raw = (habits: Habits): number[] => inputs.map(([, of]) => of(habits));
  const standardize = standardizer(past.map(({ habits }) => raw(habits)));
  const rows = past.map(({ habits }) => standardize(raw(habits)));
  const recent = buyers
    .habitsAt(day, TRAINING_BUYERS)
    .filter(isRecent)
    .map((habits) => standardize(raw(habits)));
  const learn = (family: Family, outcomeOf: (orders: number) => number): Predictor => {
    const examples = past.map(({ habits, group }, row) => ({
      inputs: rows[row]!,
      group,
      outcome: outcomeOf(habits.laterOrders),
    }));
    const { weights, intercepts } = regress(examples, lookbacks.length, family);
    // The coming season is known only from last year's. Recent customers are compared, whom a short history also shows.
    const [latest, then, before] = [90, 364, 454].map((back) => {
      const own = examples.filter(({ group }, row) => lookbacks[group] === back && isRecent(past[row]!.habits));
      return own.length < LEAST_CUSTOMERS ? Number.NaN : family.linear(mean(own.map(({ outcome }) => outcome)));
    }) as [number, number, number];
    const expected = [latest + then - before, then].find(Number.isFinite);
    const isSeasonal = expected !== undefined && recent.length > 0;
    return {
      weights,
      intercept: isSeasonal ? interceptFor(recent, weights, family, family.mean(expected)) : intercepts[0]!,
    };
  };
  const [churn, orders] = [learn(LOGISTIC, (later) => Number(later === 0)), learn(POISSON, Number)];
  const usualOrders = buyers.usualOrders(day);
  const topics = Object.keys(TOPICS);

  return (habits) => {
    const own = standardize(raw(habits));
    const churnProbability = LOGISTIC.mean(dot(own, churn.weights) + churn.intercept);
    // Whoever comes back orders at least once.
    const expectedOrders = Math.max(POISSON.mean(dot(own, orders.weights) + orders.intercept), 1 - churnProbability);
    const averageOrder = averageOrderOf(habits, usualOrders[buyers.orders.currencyOf[habits.buyer]!]!);
    const isSafe = churnProbability < 0.5;
    const pull = (topic: string): number =>
      sum(inputs.map(([of], at) => (of === topic ? own[at]! * churn.weights[at]! : 0)));
    const main = cheapest(indexes(topics.length), (topic) => (isSafe ? 1 : -1) * pull(topics[topic]!));
    return {
      buyer: habits.buyer,
      churnProbability,
      expectedOrders,
      expectedSpend: expectedOrders * averageOrder,
      reason: 2 * main + Number(isSafe),
    };
  };
}

/** The chance that one who left was given a higher risk than one who stayed. A tie counts half. */
export function auc(risks: readonly number[], left: readonly boolean[]): number {
  const order = indexes(risks.length).sort((a, b) => risks[a]! - risks[b]!);
  let [stayers, wins] = [0, 0];
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (end < order.length && risks[order[end]!] === risks[order[start]!]) end++;
    const leavers = order.slice(start, end).filter((at) => left[at]).length;
    wins += leavers * (stayers + (end - start - leavers) / 2);
    stayers += end - start - leavers;
  }
  return wins / stayers / (order.length - stayers);
}

/** Scores the last 90 days, on the customers who had ordered in the year before them. */
export function tryChurn(buyers: Buyers, until: number): Trial {
  const [first = until] = buyers.orders.at;
  const [day, least] = [until - OUTLOOK_DAYS, 2 * OUTLOOK_DAYS + LEAST_PAST_DAYS];
  if (until - first < least) {
    throw new TooLittle(
      `it needs ${least} days of orders with a customer id, and there are ${Math.floor(until - first)}`,
    );
  }
  const cases = buyers.habitsAt(day, 10 * TRAINING_BUYERS).filter(({ recency }) => recency <= 365);
  const left = cases.map(({ laterOrders }) => laterOrders === 0);
  if (buyers.habitsAt(day - OUTLOOK_DAYS, TRAINING_BUYERS).length < LEAST_CUSTOMERS || new Set(left).size < 2) {
    throw new TooLittle(
      `it needs ${LEAST_CUSTOMERS} customers from more than 180 days ago, of whom some came back and some did not`,
    );
  }
  const [model, simple] = [INPUTS, RECENCY].map((inputs) => {
    const risks = cases.map(train(buyers, day, inputs)).map(({ churnProbability }) => churnProbability);
    return { auc: auc(risks, left), brier: mean(risks.map((risk, at) => (risk - Number(left[at])) ** 2)) };
  });
  const baseline = 'the days since the last order';
  return {
    scores: (['auc', 'brier'] as const).map((metric) => ({
      metric,
      value: model![metric],
      baseline,
      baselineValue: simple![metric],
    })),
    isModelUsed: model!.auc > simple!.auc,
    trained: [Math.floor(first), day],
    scored: [day, until],
    cases: cases.length,
  };
}

/** The 90 days from `day`, for every buyer. */
export function outlooks(buyers: Buyers, day: number, isModelUsed: boolean): Outlook[] {
  return buyers.habitsAt(day).map(train(buyers, day, isModelUsed ? INPUTS : RECENCY));
}
