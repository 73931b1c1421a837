import { required, type Table } from '../../lake/table.js';
import { COLUMNS } from '../sql/definition.js';

const { currency, revenue, orders } = COLUMNS;

export const goldCustomerOutlook: Table = {
  name: 'gold_customer_outlook',
  grain: 'A known customer and currency, over the next 90 days.',
  columns: {
    customer_id: required('string', 'The customer.'),
    currency,
    churn_probability: required('double', 'The chance of no order.'),
    expected_orders: required('double', 'The orders to expect, on average.'),
    expected_spend: required('money', 'Their revenue.'),
    reason: required('string', 'What raises the risk most, or, where it is under a half, what lowers it most.'),
    last_order_at: required('timestamp', 'The time of the last order so far.'),
    orders,
    revenue,
  },
  sortedBy: ['customer_id', 'currency'],
  isMadeOnDemand: true,
};
