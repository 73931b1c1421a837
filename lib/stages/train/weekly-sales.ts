import type { SqlSession } from '../../lake/ports.js';
import { forecast, holdoutOrigins, type Weeks } from '../../ml/forecast/forecast.js';
import type { Series } from '../../ml/forecast/series.js';
import type { SalesHistory } from './history.js';
import { dateOfDay, daysSinceEpoch, loadRecords, textAt, textList } from './sql.js';

const MAX_WEEKS = 208;

/** Day 0, 1970-01-01, was a Thursday. */
function mondayOf(day: number): number {
  const daysSinceMonday = (((day + 3) % 7) + 7) % 7;
  return day - daysSinceMonday;
}

/** The sales by week. Only whole weeks are used, since part of a week at either end would look like a slump. */
export class WeeklySales implements Weeks {
  private constructor(
    private readonly sql: SqlSession,
    /** A relation of the sales in those weeks, with the `week` of each, counted from 0. */
    private readonly sales: string,
    readonly firstDay: number,
    readonly activity: Float64Array,
    /** The first week of the holdout. */
    readonly firstScoredWeek: number,
  ) {}

  /** Throws `NotEnoughData` if there are too few weeks to forecast from. */
  static async read({ sql, summary }: SalesHistory): Promise<WeeklySales> {
    const end = mondayOf(summary.until);
    const firstDay = Math.max(mondayOf(summary.first + 6), end - 7 * MAX_WEEKS);
    const weekCount = (end - firstDay) / 7;
    const [firstScoredWeek = 0] = holdoutOrigins(weekCount);
    const sales = `(
      SELECT *, CAST(floor((${daysSinceEpoch('ordered_at')} - (${firstDay})) / 7) AS INTEGER) AS week FROM sales
      WHERE ordered_at >= ${dateOfDay(firstDay)} AND ordered_at < ${dateOfDay(end)}
    )`;
    const counts = await sql.rows<{ week: number; lines: number }>(
      `SELECT week, count(*) AS lines FROM ${sales} GROUP BY week`,
    );
    const activity = new Float64Array(weekCount);
    for (const { week, lines } of counts) activity[week] = lines;
    return new WeeklySales(sql, sales, firstDay, activity, firstScoredWeek);
  }

  /** The SKUs that are in the most orders from `fromWeek` up to, but not including, `untilWeek`. */
  async topProducts(limit: number, fromWeek: number, untilWeek: number): Promise<string[]> {
    const rows = await this.sql.rows<{ sku: string }>(`
      SELECT sku FROM ${this.sales} SEMI JOIN products USING (sku) WHERE week >= ${fromWeek} AND week < ${untilWeek}
      GROUP BY sku ORDER BY count(DISTINCT order_key) DESC, sku LIMIT ${limit}`);
    return rows.map(({ sku }) => sku);
  }

  /** For each of the given values of the column `key`, the weekly sums of the column `amount`. */
  async series(key: string, names: readonly string[], amount: string): Promise<Map<string, Series>> {
    const rows = await this.sql.rows<{ name: string; week: number; total: number; largest: number }>(`
      WITH order_sizes AS (
        SELECT ${key} AS name, week, order_key, sum(${amount}) AS size
        FROM ${this.sales} WHERE ${key} IN (SELECT unnest(${textList(names)})) GROUP BY ALL
      )
      SELECT name, week, CAST(sum(size) AS DOUBLE) AS total, CAST(max(size) AS DOUBLE) AS largest
      FROM order_sizes GROUP BY ALL`);
    const zeros = (): Float64Array => new Float64Array(this.activity.length);
    const byName = new Map(names.map((name) => [name, { totals: zeros(), largest: zeros() }]));
    for (const { name, week, total, largest } of rows) {
      const series = byName.get(name);
      if (!series) continue;
      series.totals[week] = total;
      series.largest[week] = largest;
    }
    return byName;
  }

  /** Forecasts each series into a new table, and returns a relation of `name`, `week`, `value`, `low` and `high`. */
  async forecastInto(table: string, byName: ReadonlyMap<string, Series>, isModelUsed: boolean): Promise<string> {
    const end = this.firstDay + 7 * this.activity.length;
    const rows = forecast([...byName.values()], this, isModelUsed).flatMap((bands, series) =>
      bands.map((band, ahead) => ({ ...band, series, day: end + 7 * ahead })),
    );
    await loadRecords(this.sql, table, rows, ['series', 'day', 'value', 'low', 'high']);
    const name = textAt([...byName.keys()], 'series');
    return `(SELECT ${name} AS name, ${dateOfDay('day')} AS week, value, low, high FROM ${table})`;
  }
}
