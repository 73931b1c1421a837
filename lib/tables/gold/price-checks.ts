import { optional, required, type Table } from '../../lake/table.js';
import { COLUMNS } from '../sql/definition.js';

const { sku, currency, quantity, revenue } = COLUMNS;

export const goldPriceChecks: Table = {
  name: 'gold_price_checks',
  grain:
    'A sold line with an unusual price: over 1.5 times, or under two thirds of, both the expected price and the median price. The 1,000 largest differences in each currency are kept.',
  columns: {
    order_id: required('string', 'The order number, as the file writes it.'),
    ordered_at: required('timestamp', 'Its time.'),
    sku,
    description: optional('string', 'The product name on the line.'),
    customer_id: optional('string', 'The customer.'),
    country: optional('string', 'The country.'),
    currency,
    quantity,
    revenue,
    expected_revenue: required(
      'money',
      "The revenue predicted from the lines of other orders, without using this line's price.",
    ),
    difference: required('money', 'Revenue less the expected revenue.'),
    rank: required('int', 'By the size of the difference, within the currency.'),
    source_file: required('string', 'The file that the line came from.'),
    line: required('long', 'Its line there.'),
  },
  sortedBy: ['currency', 'rank'],
  isMadeOnDemand: true,
};
