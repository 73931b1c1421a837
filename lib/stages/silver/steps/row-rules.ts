import type { Cleaning } from '../../../config/policies.js';
import { literals } from '../../../lake/sql.js';
import type { StepContext } from './step.js';

/** The cleaning rules that look at one row, in the order in which they apply. */
const ROW_RULES: readonly { setting: keyof Cleaning; reason: string; condition: string }[] = [
  { setting: 'zeroQuantity', reason: 'zero_quantity', condition: 'quantity = 0 AND NOT (is_return AND revenue <> 0)' },
  { setting: 'negativePrice', reason: 'negative_price', condition: 'price_sign < 0' },
  { setting: 'freeItem', reason: 'free_item', condition: 'price_sign = 0' },
  { setting: 'noCustomer', reason: 'no_customer', condition: 'customer_id IS NULL' },
  { setting: 'noDescription', reason: 'no_description', condition: 'description IS NULL' },
];

/** An expression for the reason for which a readable row is excluded by itself. Null for a row that is kept. */
export function rowRuleReason({ cleaning, settings }: Pick<StepContext, 'cleaning' | 'settings'>): string {
  const cases = ROW_RULES.filter(({ setting }) => cleaning[setting] === 'exclude').map(
    ({ reason, condition }) => `WHEN ${condition} THEN '${reason}'`,
  );
  if (settings.nonRevenueSkus.length > 0)
    cases.unshift(`WHEN sku IN (${literals(settings.nonRevenueSkus)}) THEN 'non_revenue'`);
  return cases.length === 0 ? 'CAST(NULL AS VARCHAR)' : `CASE ${cases.join(' ')} END`;
}

/** A condition for rows that still bear on their order's money. A line with a negative price may yet become a discount. */
export const IS_OPEN = `(reason IS NULL OR (reason = 'negative_price' AND NOT is_return))`;
