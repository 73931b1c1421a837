import { optional, required, type Table } from '../../lake/table.js';
import { COLUMNS } from '../sql/definition.js';

const { sku, currency, quantity, revenue } = COLUMNS;

export const goldPriceChecks: Table = {
  name: 'gold_price_checks',
  grain:
    'A sold line whose value is over 1.5 times, or under two thirds of, both what is expected and what the median price gives: the 1,000 furthest in a currency.',
  columns: {
    order_id: required('string', 'The order.'),
    ordered_at: required('timestamp', 'Its time.'),
    sku,
    description: optional('string', 'The product name on the line.'),
    customer_id: optional('string', 'The customer.'),
    country: optional('string', 'The country.'),
    currency,
    quantity,
    revenue,
    expected_revenue: required('money', "What other orders' lines suggest. The line's own price is no input."),
    difference: required('money', 'Revenue less the expected.'),
    rank: required('int', 'By the size of the difference, within the currency.'),
    source_file: required('string', 'The file that the line came from.'),
    line: required('long', 'Its line there.'),
  },
  sortedBy: ['currency', 'rank'],
  isMadeOnDemand: true,
};
