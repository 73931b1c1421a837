import { leastCount } from './exact.js';
import type { Mined, MiningOptions } from './types.js';

/** Tells the user why there are no rules, and what to change. Returns `undefined` if there are rules. */
export function whyEmpty(mined: Mined, options: MiningOptions): string | undefined {
  const { baskets, minCount, itemsets, rules, cutAtLength } = mined;
  if (rules.count > 0) return undefined;
  if (baskets === 0) return 'There are no baskets to mine.';
  if (itemsets.count === 0) return `No item is in ${howOften(mined)}. ${supportAdvice(mined, options)}`;
  if (options.maxLength === 1) return 'A rule needs two items, and the length limit is 1. Raise the limit.';
  if (cutAtLength === 1) {
    return 'A rule needs two items, and even the pairs exceed the itemset budget. Raise --min-support or the budget.';
  }
  const hasFrequentPair = itemsets.items.length > itemsets.count;
  if (hasFrequentPair) {
    return `No rule reaches a confidence of ${options.minConfidence}. Lower --min-confidence.`;
  }
  if (minCount === 1) return 'No basket holds more than one item, and a rule needs two.';
  return `No two items are together in ${howOften(mined)}. ${supportAdvice(mined, options)}`;
}

function howOften({ baskets, minCount }: Mined): string {
  const basketsOf = (count: number): string => `${count.toLocaleString('en-US')} basket${count === 1 ? '' : 's'}`;
  return `at least ${basketsOf(minCount)}, out of ${baskets.toLocaleString('en-US')}`;
}

function supportAdvice({ baskets, minCount }: Mined, { minSupport, minBaskets = 1 }: MiningOptions): string {
  if (minCount > minBaskets) return 'Lower --min-support.';
  const supportToo = minCount > 1 && leastCount(minSupport, baskets) === minCount ? ' and --min-support' : '';
  return `Add more orders, or lower "minBaskets" in the config${supportToo}.`;
}
