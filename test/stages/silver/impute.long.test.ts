import { describe, expect, it } from 'vitest';
import { csv } from '../../support/exports.js';
import { lakeOf } from '../../support/lake.js';

describe('impute', () => {
  it('fills from the order or SKU, else from the file, across months, ties to the smallest', async () => {
    const january = { at: '2024-01-01' };
    const lake = await lakeOf(
      {
        'a.csv': csv([
          { order: 1, customer: '20', name: 'Bib', ...january },
          { order: 1, customer: '10', ...january },
          ...[1, 2, 3].map(() => ({ order: 2, customer: '30', sku: 'Z', name: 'Zip!', ...january })),
          { order: 1, customer: '', name: '' },
          { order: 3, customer: '', sku: 'N', name: '', price: 100 },
        ]),
        'b.csv': csv([{ order: 4, customer: '', name: '' }]),
      },
      { policy: 'impute', silverBatchRows: 1 },
    );
    const filled = `SELECT customer_id, is_customer_imputed, is_customer_guessed, description, description_key, is_description_imputed
      FROM silver_sales WHERE month(ordered_at) = 3 ORDER BY order_id`;
    expect(await lake.values(filled)).toEqual([
      ['10', true, false, 'Apron', 'apron', true],
      ['30', true, true, 'Zip!', 'zip', true],
      [null, false, false, null, null, false],
    ]);
    expect(await lake.values('SELECT customer_id, revenue FROM gold_customers ORDER BY 1')).toEqual([
      ['10', '5.0000'],
      ['20', '2.5000'],
      ['30', '7.5000'],
    ]);
    expect(await lake.values('SELECT customers FROM gold_monthly_sales WHERE month = 3')).toEqual([[1]]);
    expect(await lake.values("SELECT customer_id FROM v_sales_lines WHERE order_id = '3'")).toEqual([[null]]);
  });
});
