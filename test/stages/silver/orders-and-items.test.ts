import { expect, it } from 'vitest';
import { SilverLake } from '../../support/lake.js';

const orders = (...rows) => `${['Order ID,Order Date,Customer ID,Order Status,Order Total', ...rows].join('\n')}\n`;
const items = (...rows) => `${['Order ID,Line Number,SKU,Quantity,Unit Price', ...rows].join('\n')}\n`;

const OUTCOMES = `
  SELECT order_id, month(ordered_at) || ' ' || sku || ' ' || customer_id || ' ' || CAST(revenue AS INTEGER) FROM silver_sales
  UNION ALL SELECT order_id, 'returned ' || CAST(amount AS INTEGER) FROM silver_returns
  UNION ALL SELECT order_id, 'order' FROM silver_orders
  UNION ALL SELECT order_id, disposition || ' ' || reason FROM silver_rejects
  ORDER BY ALL`;

it('joins items to their orders in any order of arrival, and parts them again on a retraction', async () => {
  const lake = new SilverLake();
  await lake.load({ 'items.csv': items('1,1,A,2,10', '1,2,B,1,5', '2,1,A,1,10', '4,1,A,-1,10', '9,1,B,1,5') });
  const waiting = await lake.contents();
  expect(await lake.values('SELECT DISTINCT disposition, reason FROM silver_rejects')).toEqual([
    ['waiting', 'no_order'],
  ]);

  const { admissions } = await lake.load({
    'orders.csv': orders(
      '1,2025-01-14,ann,paid,25',
      '2,2025-02-14,bob,cancelled,10',
      '3,2025-02-15,cy,paid,70',
      '4,2025-02-16,ann,paid,-10',
    ),
  });
  expect(await lake.values(OUTCOMES)).toEqual([
    ['1', '1 A ann 20'],
    ['1', '1 B ann 5'],
    ['1', 'order'],
    ['2', 'excluded cancelled'],
    ['2', 'order'],
    ['3', '2 Not Available cy 70'],
    ['4', 'order'],
    ['4', 'returned 10'],
    ['9', 'waiting no_order'],
  ]);

  await lake.run([], {}, { retract: [admissions[0].id] });
  expect(await lake.contents()).toEqual(waiting);
});
