// The package `basketlake`. The construct is in `basketlake/cdk`, so that importing this entry point does not need the CDK.
export { type BasketRule, type Itemset, type MineOptions, type MineResult, mine } from './api/mine.js';
export { type QueryOptions, query } from './api/query.js';
export { type RunOptions, run } from './api/run.js';
export { RefusedFile, UsageError, UserError } from './common/errors.js';
export type { Config } from './config/schema.js';
export { ItemsetBudgetExceeded } from './mining/mine.js';
export type { Summary } from './query/summary.js';
export type { Message } from './tables/ops/file-messages.js';
