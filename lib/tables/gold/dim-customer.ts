import { literal } from '../../lake/sql.js';
import { optional, required } from '../../lake/table.js';
import type { GoldSettings, KpiTable } from '../sql/definition.js';
import { NOT_AVAILABLE } from '../sql/fragments.js';

/** The `regions` setting as a CASE expression. It maps either a country or each of its states to a region. */
function region({ regions }: GoldSettings): string {
  const cases = Object.entries(regions).flatMap(([country, regionOrStates]) => {
    const isCountry = `upper(${literal(country)}) IN (upper(country), country_code)`;
    return typeof regionOrStates === 'string'
      ? `WHEN ${isCountry} THEN ${literal(regionOrStates)}`
      : Object.entries(regionOrStates).map(
          ([state, name]) => `WHEN ${isCountry} AND state = upper(${literal(state)}) THEN ${literal(name)}`,
        );
  });
  return cases.length === 0 ? `'Other'` : `CASE ${cases.join(' ')} ELSE 'Other' END`;
}

export const goldDimCustomer: KpiTable = {
  name: 'gold_dim_customer',
  grain: 'A customer in any fact table or in the master data. All guests share the row Not Available.',
  columns: {
    customer_id: required('string', 'The customer.'),
    country: required('string', 'From the master data, else the commonest on their lines, else Not Available.'),
    state: optional('string', 'The state or province.'),
    region: required('string', 'From the regions setting, else Other.'),
  },
  sortedBy: ['customer_id'],
  sql: (_, settings) => `
    WITH countries_seen AS (
      SELECT coalesce(customer_id, ${NOT_AVAILABLE}) AS customer_id, line_country AS country, sum(lines) AS lines FROM order_sums GROUP BY 1, 2
      UNION ALL SELECT customer_id, country, count(*) FROM gold_fact_returns GROUP BY 1, 2
      UNION ALL SELECT DISTINCT customer_id, NULL, 0 FROM gold_fact_shipments
      UNION ALL SELECT customer_id, NULL, 0 FROM silver_customers
    ),
    ranked AS (
      SELECT
        customer_id, CASE WHEN customer_id <> ${NOT_AVAILABLE} THEN country END AS country,
        row_number() OVER (PARTITION BY customer_id ORDER BY country IS NULL, sum(lines) DESC, country) AS preference
      FROM countries_seen GROUP BY customer_id, country
    ),
    located AS (
      SELECT ranked.customer_id, coalesce(master.country, ranked.country, country_code, ${NOT_AVAILABLE}) AS country, country_code, state
      FROM ranked LEFT JOIN silver_customers AS master ON master.customer_id = ranked.customer_id
      WHERE preference = 1
    )
    SELECT customer_id, country, state, ${region(settings)} AS region FROM located`,
};
