import type { View } from '../sql/definition.js';
import { isProduct } from '../sql/fragments.js';
import { MOVEMENTS, QUANTITIES, REVENUES } from '../sql/movements.js';

export const topProductsByDescription: View = {
  name: 'v_top_products_by_description',
  grain: 'A product name, as the lines write it, and currency.',
  sql: (_, settings) => `
    WITH movements AS (${MOVEMENTS}),
    totals AS (
      SELECT description, currency, ${QUANTITIES}, ${REVENUES}
      FROM movements
      WHERE description IS NOT NULL AND ${isProduct(settings)}
      GROUP BY description, currency
    )
    SELECT
      *,
      row_number() OVER (PARTITION BY currency ORDER BY quantity DESC, description) AS quantity_rank,
      row_number() OVER (PARTITION BY currency ORDER BY revenue DESC, description) AS revenue_rank
    FROM totals`,
};
