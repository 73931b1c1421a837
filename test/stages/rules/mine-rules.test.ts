import { expect, it } from 'vitest';
import { lakeOf } from '../../support/lake.js';

it('makes a basket of each order where a till reuses its numbers, and none of an order with no items', async () => {
  const till = `Order ID,Order Date,SKU,Quantity,Unit Price
1,2025-03-13,TEA,1,2.00
1,2025-03-13,JAM,1,3.00
1,2025-03-14,TEA,1,2.00
1,2025-03-14,MUG,1,5.00
1,2025-03-15,TEA,1,2.00
1,2025-03-15,JAM,1,3.00
2,2025-03-15,Not Available,1,9.00
`;
  const lake = await lakeOf({ 'till.csv': till }, { orderNumbers: 'reused', minBaskets: 1 });
  expect(await lake.values('SELECT items, baskets, round(support * 3) FROM gold_itemsets ORDER BY items')).toEqual([
    [['JAM'], 2, 2],
    [['JAM', 'TEA'], 2, 2],
    [['MUG'], 1, 1],
    [['MUG', 'TEA'], 1, 1],
    [['TEA'], 3, 3],
  ]);
});
