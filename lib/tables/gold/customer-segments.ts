import { required, type Table } from '../../lake/table.js';
import { COLUMNS } from '../sql/definition.js';

const { currency, revenue, orders } = COLUMNS;

export const goldCustomerSegments: Table = {
  name: 'gold_customer_segments',
  grain: 'A known customer and currency.',
  columns: {
    customer_id: required('string', 'The customer.'),
    currency,
    segment: required('string', 'The name of its cluster: High value, Regular, New, At risk, Lapsed or Occasional.'),
    recency_days: required('int', 'Whole days since the last order.'),
    orders,
    revenue,
    recency_score: required('int', 'From 1 to 5, for the most recent fifth in the currency. Equal values score alike.'),
    frequency_score: required('int', 'The same by orders.'),
    monetary_score: required('int', 'The same by revenue.'),
    recency_from: required('int', 'A cut point: the fewest days that got this recency score.'),
    recency_to: required('int', 'The most.'),
    frequency_from: required('long', 'The fewest orders that got this frequency score.'),
    frequency_to: required('long', 'The most.'),
    monetary_from: required('money', 'The least revenue that got this monetary score.'),
    monetary_to: required('money', 'The most.'),
  },
  sortedBy: ['customer_id', 'currency'],
  isMadeOnDemand: true,
};
