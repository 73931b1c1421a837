import { literal } from '../../lake/sql.js';
import type { Series } from '../../ml/forecast/demand.js';
import { forecast, trialOrigins, tryForecasts, type Weeks } from '../../ml/forecast/forecast.js';
import { goldForecasts } from '../../tables/gold/forecasts.js';
import { DAY, dateAt, type Past } from './past.js';
import { estimated, loadRecords, type Model } from './trainer.js';

const MOST_WEEKS = 208;
const SCORED_PRODUCTS = 100;
/** The products in most orders of all time, and of the last quarter. */
const [LASTING_PRODUCTS, RECENT_PRODUCTS] = [250, 100];

const mondayOf = (day: number): number => day - ((((day + 3) % 7) + 7) % 7);

/** Whole weeks only: a part of one, at either end, would look like a slump. */
async function weeksOf({ sql, outline }: Past): Promise<Weeks & { readonly week: string; readonly origins: number[] }> {
  const end = mondayOf(outline.until);
  const firstDay = Math.max(mondayOf(outline.first + 6), end - 7 * MOST_WEEKS);
  const origins = trialOrigins((end - firstDay) / 7);
  const week = `CAST(floor((${DAY('ordered_at')} - ${firstDay}) / 7) AS INTEGER)`;
  const activity = new Float64Array((end - firstDay) / 7);
  const counts = await sql.rows<{ week: number; lines: number }>(
    `SELECT ${week} AS week, count(*) AS lines FROM sales GROUP BY 1`,
  );
  for (const count of counts) activity[count.week] = count.lines;
  return { firstDay, activity, week, origins };
}

/** A series of `measure` for each of some values of `key`. */
async function seriesOf(
  { sql }: Past,
  { week, activity }: Awaited<ReturnType<typeof weeksOf>>,
  key: string,
  names: readonly string[],
  measure: string,
): Promise<Series[]> {
  const rows = await sql.rows<{ name: string; week: number; total: number; largest: number }>(`
    SELECT name, week, CAST(sum(size) AS DOUBLE) AS total, CAST(max(size) AS DOUBLE) AS largest
    FROM (SELECT ${key} AS name, ${week} AS week, order_id, sum(${measure}) AS size FROM sales WHERE ${key} IN (SELECT unnest(${listOf(names)})) GROUP BY ALL)
    GROUP BY ALL`);
  const series = new Map(
    names.map((name) => [
      name,
      { totals: new Float64Array(activity.length), largest: new Float64Array(activity.length) },
    ]),
  );
  for (const { name, week, total, largest } of rows) {
    const own = series.get(name);
    // A week outside the arrays is ignored by them.
    if (own) [own.totals[week], own.largest[week]] = [total, largest];
  }
  return [...series.values()];
}

const listOf = (names: readonly string[]): string => `CAST([${names.map(literal).join(', ')}] AS VARCHAR[])`;

/** Loads the forecasts, and returns a relation of `name`, `week`, `value`, `low` and `high`. */
async function predicted(
  { sql }: Past,
  table: string,
  names: readonly string[],
  series: readonly Series[],
  weeks: Weeks,
  isModelUsed: boolean,
): Promise<string> {
  const end = weeks.firstDay + 7 * weeks.activity.length;
  const rows = forecast(series, weeks, isModelUsed).flatMap((bands, own) =>
    bands.map((band, ahead) => ({ ...band, own, day: end + 7 * ahead })),
  );
  await loadRecords(sql, table, rows, ['own', 'day', 'value', 'low', 'high']);
  return `(SELECT ${listOf(names)}[CAST(own AS INTEGER) + 1] AS name, ${dateAt('day')} AS week, value, low, high FROM ${table})`;
}

export const demand: Model = {
  name: 'demand',
  table: goldForecasts,
  async train(past) {
    const weeks = await weeksOf(past);
    const top = async (limit: number, from: number, until: number): Promise<string[]> => {
      const rows = await past.sql.rows<{ sku: string }>(`
        SELECT sku FROM sales SEMI JOIN products USING (sku) WHERE ${weeks.week} >= ${from} AND ${weeks.week} < ${until}
        GROUP BY sku ORDER BY count(DISTINCT order_id) DESC, sku LIMIT ${limit}`);
      return rows.map(({ sku }) => sku);
    };
    const unitsOf = (skus: readonly string[]): Promise<Series[]> => seriesOf(past, weeks, 'sku', skus, 'quantity');
    const count = weeks.activity.length;
    const trial = tryForecasts(await unitsOf(await top(SCORED_PRODUCTS, 0, weeks.origins[0] ?? 0)), weeks);
    const skus = [
      ...new Set([...(await top(LASTING_PRODUCTS, 0, count)), ...(await top(RECENT_PRODUCTS, count - 13, count))]),
    ];
    const bands = await predicted(past, 'unit_forecasts', skus, await unitsOf(skus), weeks, trial.isModelUsed);
    return {
      trial,
      rows: `
        SELECT sku, description, week, round(value, 2) AS units, round(low, 2) AS units_low, round(high, 2) AS units_high
        FROM ${bands} JOIN products ON sku = name`,
    };
  },
};

export const revenue: Model = {
  name: 'revenue',
  table: goldForecasts,
  async train(past) {
    const weeks = await weeksOf(past);
    const revenueIn = (currency: string): Promise<Series[]> => seriesOf(past, weeks, 'currency', [currency], 'revenue');
    const { currency } = past.outline;
    const trial = tryForecasts(await revenueIn(currency), weeks);
    // Each currency is tuned alone: their errors cannot be added.
    const parts: string[] = [];
    for (const own of await past.sql.rows<{ currency: string }>('SELECT DISTINCT currency FROM sales ORDER BY 1')) {
      parts.push(
        await predicted(
          past,
          `revenue_forecasts_${parts.length}`,
          [own.currency],
          await revenueIn(own.currency),
          weeks,
          trial.isModelUsed,
        ),
      );
    }
    return {
      trial,
      currency,
      rows: `
        SELECT name AS currency, week, ${estimated('value')} AS revenue, ${estimated('low')} AS revenue_low, ${estimated('high')} AS revenue_high
        FROM (${parts.join(' UNION ALL ')})`,
    };
  },
};
