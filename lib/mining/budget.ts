/** How many itemsets `basketlake mine` lists at most, unless it is told otherwise. */
export const DEFAULT_ITEMSET_BUDGET = 2_000_000;

/** Within this budget no itemset has more than 25 items, so every position in the output fits 32 bits. */
export const MAX_ITEMSET_BUDGET = 50_000_000;
