import { expect, it } from 'vitest';
import { AthenaReader } from '../../lib/query/athena/reader.js';
import { strayDateWarnings } from '../../lib/query/stray-dates.js';
import { duckdbAthena } from './duckdb-athena.js';

/** A shop with an order a day from 2023-01-01 to 2025-07-01, and one more in another file. */
async function warningsWith(date) {
  const athena = await duckdbAthena(`
    CREATE TABLE silver_sales AS
      SELECT 'shop.csv' AS source_file, 2 AS line, day AS ordered_at, day::VARCHAR AS order_key
      FROM generate_series(TIMESTAMP '2023-01-01', TIMESTAMP '2025-07-01', INTERVAL 1 DAY) AS days (day)
      UNION ALL SELECT 'late.csv', 13, TIMESTAMP '${date} 10:00:00', 'late';
    CREATE TABLE gold_monthly_sales AS
      SELECT year(ordered_at) AS year, month(ordered_at) AS month, count(*) AS orders FROM silver_sales GROUP BY ALL`);
  const warnings = await strayDateWarnings(await AthenaReader.open(athena));
  return { warnings, isSilverRead: athena.statements.some((sql) => sql.includes('silver_sales')) };
}

// 2025-12-29 is 181 days on: the nearest day that is stray, and only five months later.
it.each(['2052-03-24', '1970-01-01', '2025-12-29'])('names the stray date %s with its file and line', async (date) => {
  const message = expect.stringContaining(
    `1 order dated ${date} (line 13), far from the lake's other orders (2023-01-01 to 2025-07-01)`,
  );
  expect((await warningsWith(date)).warnings).toEqual([
    { level: 'warning', code: 'stray_dates', file: 'late.csv', message },
  ]);
});

it('reads no silver where the months rule a stray date out', async () => {
  expect(await warningsWith('2025-11-30')).toEqual({ warnings: [], isSilverRead: false });
});
