import { cleaningOf } from '../../config/policies.js';
import type { Settings } from '../../config/schema.js';
import { constantText } from '../../lake/sql.js';
import type { Source } from '../run/sources.js';
import { MONEY } from './cells.js';
import { needsFills } from './fills.js';
import { hasOrderTerms } from './order-terms.js';
import { soleCurrency } from './pricing.js';

export interface Constants {
  /** By column, the value of every sale. These need not be carried through the work. */
  readonly constants: Readonly<Record<string, string>>;
  /** The columns that are null throughout. */
  readonly absent: readonly string[];
}

export function constantsOf(sources: readonly Source[], settings: Settings): Constants {
  const lacks = (field: string): boolean => sources.every(({ columns }) => !(field in columns.fields));
  const texts = ['category', 'channel', 'coupon', 'priority', 'ship_method'].filter(lacks);
  const hasProfit = hasOrderTerms(sources) || !['profit', 'line_cost', 'unit_cost'].every(lacks);
  const amounts = [...['tax'].filter(lacks), ...(hasProfit ? [] : ['profit'])];
  const flags = needsFills(cleaningOf(settings))
    ? []
    : ['is_customer_imputed', 'is_customer_guessed', 'is_description_imputed'];
  const currency = soleCurrency(sources, settings.currency);
  return {
    constants: Object.fromEntries([
      ...texts.map((column) => [column, 'CAST(NULL AS VARCHAR)']),
      ...amounts.map((column) => [column, `CAST(NULL AS ${MONEY})`]),
      ['order_key', 'order_id'],
      ['measure', 'CAST(NULL AS DECIMAL(18, 8))'],
      ['store', 'CAST(NULL AS VARCHAR)'],
      ...flags.map((column) => [column, 'false']),
      ...(currency ? [['currency', constantText(currency)]] : []),
    ]),
    absent: [...texts, ...amounts, ...['line_number'].filter(lacks)],
  };
}
