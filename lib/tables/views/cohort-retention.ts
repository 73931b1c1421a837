import type { View } from '../sql/definition.js';
import { NOT_AVAILABLE } from '../sql/fragments.js';

export const cohortRetention: View = {
  name: 'v_cohort_retention',
  grain:
    'The customers who first bought in one month, and how many of them bought some months later. A month with none has no row.',
  sql: () => `
    WITH active AS (
      SELECT DISTINCT customer_id, date_trunc('month', ordered_at) AS active_in
      FROM gold_fact_sales WHERE customer_id <> ${NOT_AVAILABLE}
    ),
    aged AS (SELECT active_in, min(active_in) OVER (PARTITION BY customer_id) AS joined_in FROM active),
    counted AS (
      SELECT
        year(joined_in) AS cohort_year, month(joined_in) AS cohort_month,
        date_diff('month', joined_in, active_in) AS months_later, count(*) AS customers
      FROM aged GROUP BY 1, 2, 3
    ),
    sized AS (SELECT *, max(customers) OVER (PARTITION BY cohort_year, cohort_month) AS cohort_size FROM counted)
    SELECT *, CAST(customers AS DOUBLE) / cohort_size AS retention FROM sized`,
};
