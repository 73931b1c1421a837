import { holdoutStart } from '../../ml/evaluation.js';
import { evaluatePrices } from '../../ml/prices/evaluate.js';
import { priceChecks } from '../../ml/prices/price-checks.js';
import { goldPriceChecks } from '../../tables/gold/price-checks.js';
import type { Model } from './model.js';
import { estimatedMoney, loadRecords } from './sql.js';

export const prices: Model = {
  name: 'prices',
  table: goldPriceChecks,
  async train(history) {
    history.requirePrices();
    history.requireProducts();
    const { until, currency } = history.summary;
    const { lines, table } = await history.pricedLines();
    const evaluation = evaluatePrices(lines, holdoutStart(lines.at, until), until);
    const checks = priceChecks(lines, evaluation.isModelUsed ? evaluation.tuning : undefined);
    await loadRecords(history.sql, 'checks', checks, ['row', 'expectedPrice']);
    // Nested items share a file and a line, so the join also needs the product, and keeps one sale for each check.
    return {
      evaluation,
      currency,
      rows: `
        SELECT * EXCLUDE (row), row_number() OVER (PARTITION BY currency ORDER BY abs(difference) DESC, row) AS rank FROM (
          SELECT
            row, order_id, sales.ordered_at, sku, sales.description, customer_id, country, currency, quantity, revenue,
            ${estimatedMoney('expectedPrice * amount_sold')} AS expected_revenue, revenue - expected_revenue AS difference,
            source_file, line
          FROM checks JOIN ${table} USING (row) JOIN products USING (product) JOIN sales USING (file_id, line, sku, revenue)
          QUALIFY row_number() OVER (PARTITION BY row ORDER BY abs(coalesce(measure, quantity) - amount_sold), order_key) = 1
        )`,
    };
  },
};
