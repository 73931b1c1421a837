import { expect, it } from 'vitest';
import { silverLakeOf } from '../../support/lake.js';

it('dates each sale by its year, month, day and time, and quarantines a day that does not exist', async () => {
  const lake = await silverLakeOf({
    'split.csv': `Order,Day,Month,Year,Time,Product,Qty,Price
1,3,4,2024,09:30,Tea,1,2.50
2,14,Dec,2023,10:00,Pot,1,9.50
3,31,4,2024,11:00,Tea,1,2.50
`,
  });
  expect(
    await lake.values(`SELECT order_id, strftime(ordered_at, '%Y-%m-%d %H:%M') FROM silver_sales ORDER BY 1`),
  ).toEqual([
    ['1', '2024-04-03 09:30'],
    ['2', '2023-12-14 10:00'],
  ]);
  expect(await lake.values('SELECT order_id, reason FROM silver_rejects')).toEqual([['3', 'bad_date']]);
  expect(JSON.stringify(await lake.query('SELECT notices FROM ops_files'))).not.toContain('unmapped_columns');
});
