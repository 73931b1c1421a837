import { priceChecks, tryPrices } from '../../ml/prices/price-checks.js';
import { splitOf } from '../../ml/score.js';
import { goldPriceChecks } from '../../tables/gold/price-checks.js';
import { estimated, loadRecords, type Model } from './trainer.js';

export const prices: Model = {
  name: 'prices',
  table: goldPriceChecks,
  async train(past) {
    const [lines, { until, currency }] = [await past.lines(), past.outline];
    const trial = tryPrices(lines, splitOf(lines.at, until), until);
    await loadRecords(past.sql, 'checks', priceChecks(lines, trial.isModelUsed ? trial.tuning : undefined), [
      'row',
      'expectedPrice',
    ]);
    return {
      trial,
      currency,
      rows: `
        SELECT * EXCLUDE (row), row_number() OVER (PARTITION BY currency ORDER BY abs(difference) DESC, row) AS rank FROM (
          SELECT
            row, order_id, sales.ordered_at, sku, description, customer_id, country, currency, sales.quantity, sales.revenue,
            ${estimated('expectedPrice * sales.quantity')} AS expected_revenue, sales.revenue - expected_revenue AS difference, source_file, line
          FROM checks JOIN lines USING (row) JOIN sales USING (file_id, line)
        )`,
    };
  },
};
