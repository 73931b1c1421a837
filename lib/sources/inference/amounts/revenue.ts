import type { Traits } from '../../feed.js';
import type { Column, Numbers } from '../column.js';
import { amountOf } from './equations.js';

/** A mapping, as far as the amounts of the sampled lines depend on it. */
export interface AmountReading {
  readonly rows: readonly number[];
  readonly traits: Traits;
  readonly likelyDiscountAs?: 'percent' | 'fraction' | undefined;
  get(field: string): Column | undefined;
}

/** Each line's amount before discount. */
export function grossAmounts(reading: AmountReading): Numbers {
  const [gross, price, quantity, total] = ['line_gross', 'unit_price', 'quantity', 'line_total'].map(
    (field) => reading.get(field)?.numbers,
  );
  return reading.rows.map((row) => {
    const unitPrice = price?.[row];
    return gross?.[row] ?? (unitPrice === undefined ? total?.[row] : unitPrice * (quantity?.[row] ?? 1));
  });
}

/** Each line's amount after discount, close enough to silver's to compare readings. Tax inside the prices stays in. */
export function netAmounts(reading: AmountReading): Numbers {
  const [total, withTax, tax] = ['line_total', 'line_total_with_tax', 'tax'].map(
    (field) => reading.get(field)?.numbers,
  );
  const amount = reading.get('discount');
  const discount = amount ?? reading.get('discount_rate');
  const known = reading.traits.discountAs ?? reading.likelyDiscountAs;
  const bareForm = amount && reading.get('discount_rate') ? 'amount' : (known ?? (amount ? 'amount' : 'percent'));
  return grossAmounts(reading).map((gross, row) => {
    const taxed = withTax?.[row];
    const stated = total?.[row] ?? (taxed === undefined ? undefined : taxed - (tax?.[row] ?? 0));
    if (stated !== undefined || gross === undefined) return stated;
    return gross - amountOf(discount?.cells[row]?.includes('%') ? 'percent' : bareForm, discount?.numbers[row], gross);
  });
}
