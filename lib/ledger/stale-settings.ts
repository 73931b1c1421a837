import { isDeepStrictEqual } from 'node:util';
import { cleaningOf } from '../config/policies.js';
import type { Settings } from '../config/schema.js';

// Which settings make which tables stale. Any other setting applies only to new files, or changes no table.

const SILVER_SETTINGS = [
  'currency',
  'timeZone',
  'valueMaps',
  'store',
  'wholeOrders',
  'orderNumbers',
  'statuses',
  'nonRevenueSkus',
  'sources',
] as const;

const GOLD_SETTINGS = [
  'costRatio',
  'regions',
  'nonProductSkus',
  'highValue',
  'minSupport',
  'minConfidence',
  'minBaskets',
  'maxLength',
  'itemsetBudget',
] as const;

/** Whether two sets of settings give the same silver. */
export function haveSameCleaning(a: Settings, b: Settings): boolean {
  return (
    isDeepStrictEqual(cleaningOf(a), cleaningOf(b)) && SILVER_SETTINGS.every((key) => isDeepStrictEqual(a[key], b[key]))
  );
}

/** Whether two sets of settings give the same gold from the same silver. */
export function haveSameGold(a: Settings, b: Settings): boolean {
  return GOLD_SETTINGS.every((key) => isDeepStrictEqual(a[key], b[key]));
}
