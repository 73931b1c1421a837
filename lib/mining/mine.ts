import { UsageError, UserError } from '../common/errors.js';
import { joinBranches } from './branches.js';
import { MAX_ITEMSET_BUDGET } from './budget.js';
import { sharedInts } from './buffers.js';
import { leastCount } from './exact.js';
import { emptyForest } from './forest.js';
import type { Nodes } from './fp-tree.js';
import type { Trie } from './itemset-trie.js';
import { linkSubsets, listItemsets } from './itemsets.js';
import { suitsLists } from './occurrence-lists.js';
import { type Ranking, rankItems } from './ranking.js';
import { deriveRules } from './rules.js';
import { type ThreadOptions, WorkerPool } from './threads/worker-pool.js';
import type { Baskets, Itemsets, Mined, MiningOptions } from './types.js';

export { basketsFromPairs } from './baskets.js';
export type { Baskets, Itemsets, Mined, MiningOptions, OrderBaskets, Rules } from './types.js';
export { whyEmpty } from './why-empty.js';

/** These options affect only speed, never a result. */
export interface SpeedOptions extends ThreadOptions {
  /**
   * The search starts from occurrence lists, not from a tree, if the average basket holds less than this share of the
   * frequent items.
   * @default a quarter
   */
  readonly sparseShare?: number;
}

const SPARSE_SHARE = 1 / 4;

export class ItemsetBudgetExceeded extends UserError {
  override name = 'ItemsetBudgetExceeded';

  constructor(
    readonly budget: number,
    readonly longestLength: number,
  ) {
    const advice =
      longestLength > 1
        ? `Pass --max-length ${longestLength}, the longest that fits, or raise --min-support or --itemset-budget.`
        : 'Raise --min-support or --itemset-budget: only --max-length 1 fits, and that gives no rules.';
    super(
      'itemset_budget_exceeded',
      `There are more frequent itemsets than the budget of ${budget.toLocaleString('en-US')}. ${advice}`,
    );
  }
}

/** Finds all frequent itemsets and their rules. Throws `ItemsetBudgetExceeded` if there are too many itemsets. */
export async function mine(baskets: Baskets, options: MiningOptions, speed?: SpeedOptions): Promise<Mined> {
  return withRules(requireComplete(await search(baskets, options, speed), options), baskets, options);
}

/** Like `mine`, but if the budget is exceeded it returns all results up to the greatest itemset length that fits. */
export async function mineWithinBudget(baskets: Baskets, options: MiningOptions, speed?: SpeedOptions): Promise<Mined> {
  return withRules(await search(baskets, options, speed), baskets, options);
}

/** Like `mine`, without the rules. */
export async function mineItemsets(baskets: Baskets, options: MiningOptions, speed?: SpeedOptions): Promise<Itemsets> {
  const { trie, itemOfRank } = requireComplete(await search(baskets, options, speed), options);
  return listItemsets(trie, itemOfRank);
}

interface SearchResult {
  readonly minCount: number;
  readonly itemOfRank: Int32Array;
  readonly trie: Trie;
  readonly cutAtLength: number | undefined;
}

function requireComplete(result: SearchResult, { itemsetBudget }: MiningOptions): SearchResult {
  if (result.cutAtLength !== undefined) throw new ItemsetBudgetExceeded(itemsetBudget, result.cutAtLength);
  return result;
}

async function search(baskets: Baskets, options: MiningOptions, speed: SpeedOptions = {}): Promise<SearchResult> {
  checkOptions(options);
  const minCount = Math.max(1, options.minBaskets ?? 1, leastCount(options.minSupport, baskets.offsets.length - 1));
  const ranking = rankItems(baskets, minCount);
  const capacity = Math.max(options.itemsetBudget, ranking.count);
  const pool = new WorkerPool(speed);
  try {
    const usesLists = suitsLists(baskets, ranking, speed.sparseShare ?? SPARSE_SHARE);
    const source = usesLists ? baskets : await buildTree(baskets, ranking, pool);
    const branchJob = { ranking, source, minCount, capacity };
    const mineUpTo = async (maxLength: number): Promise<Trie | undefined> =>
      joinBranches(await pool.run('mineBranches', { ...branchJob, maxLength, total: sharedInts(1) }));
    const longest = await longestThatFits(mineUpTo, Math.min(options.maxLength ?? Infinity, ranking.count));
    return { minCount, itemOfRank: ranking.itemOfRank, ...longest };
  } finally {
    await pool.close();
  }
}

async function buildTree(baskets: Baskets, ranking: Ranking, pool: WorkerPool): Promise<Nodes> {
  const forest = emptyForest(ranking.baskets);
  // A small input fits one tree, which is then used in place of the forest.
  const [tree = forest] = await pool.run('buildForest', { baskets, rankOfItem: ranking.rankOfItem, forest });
  return tree;
}

/** @param mineUpTo Mines the itemsets up to a length. It gives `undefined` if they exceed the budget. */
async function longestThatFits(
  mineUpTo: (maxLength: number) => Promise<Trie | undefined>,
  maxLength: number,
): Promise<Pick<SearchResult, 'trie' | 'cutAtLength'>> {
  const whole = await mineUpTo(maxLength);
  if (whole) return { trie: whole, cutAtLength: undefined };

  // This is cheap: each attempt stops at the budget, and there are at most log2(budget) attempts.
  let trie = (await mineUpTo(1))!;
  let length = 1;
  for (; length + 1 < maxLength; length++) {
    const longer = await mineUpTo(length + 1);
    if (!longer) break;
    trie = longer;
  }
  return { trie, cutAtLength: length };
}

function withRules(
  { minCount, itemOfRank, trie, cutAtLength }: SearchResult,
  { offsets }: Baskets,
  options: MiningOptions,
): Mined {
  const baskets = offsets.length - 1;
  const itemsets = listItemsets(trie, itemOfRank);
  const subsets = linkSubsets(trie, itemOfRank, itemsets);
  const rules = deriveRules(itemsets, subsets, baskets, options.minConfidence);
  return { baskets, minCount, itemsets, subsets, rules, cutAtLength };
}

function checkOptions({
  minSupport,
  minConfidence,
  minBaskets = 1,
  maxLength = 1,
  itemsetBudget,
}: MiningOptions): void {
  const check = (name: string, value: number, isValid: boolean, allowed: string): void => {
    if (!isValid) throw new UsageError('invalid_setting', `The ${name} is ${value}. Give ${allowed}.`);
  };
  const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;
  check('minimum support', minSupport, minSupport > 0 && minSupport <= 1, 'a share above 0 and at most 1');
  check('minimum confidence', minConfidence, minConfidence >= 0 && minConfidence <= 1, 'a share from 0 to 1');
  check('minimum number of baskets', minBaskets, isCount(minBaskets), 'a whole number above 0');
  check('length limit', maxLength, isCount(maxLength), 'a whole number above 0');
  const isBudget = isCount(itemsetBudget) && itemsetBudget <= MAX_ITEMSET_BUDGET;
  check('itemset budget', itemsetBudget, isBudget, `a whole number from 1 to ${MAX_ITEMSET_BUDGET}`);
}
