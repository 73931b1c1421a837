import { UserError } from '../../common/errors.js';
import type { Settings } from '../../config/schema.js';
import { type LakeReader, readRows } from '../../query/reader.js';
import { type CohortCell, type Dashboard, DIMENSIONS, type Names } from '../data.js';
import { readBaskets } from './baskets.js';
import { planDetail, readDistinctCounts } from './detail.js';
import { Dictionary } from './dictionary.js';
import { dayNumber, linesSql } from './fact-sql.js';
import { type Dictionaries, readFacts } from './facts.js';
import { readOutlook } from './outlook.js';
import { readQuality } from './quality.js';
import { worldMap } from './world-map.js';

export interface DashboardOptions {
  readonly title: string;
  /** The most rows to carry by day. */
  readonly maxRows: number;
}

/** Reads all that the dashboard shows, in SQL that a laptop and Athena both run. */
export async function collectDashboard(reader: LakeReader, { title, maxRows }: DashboardOptions): Promise<Dashboard> {
  const [run] = await readRows<{ finished_at: string; error: string | null; settings: string }>(
    reader,
    'SELECT finished_at, error, settings FROM ops_runs ORDER BY finished_at DESC LIMIT 1',
  );
  const dates = await readDates(reader);
  if (!run || !dates) {
    throw new UserError(
      'no_sales',
      'The lake holds no sales yet, so there is nothing to show. "basketlake status" lists its files.',
    );
  }
  const settings: Settings = JSON.parse(run.settings);
  const [lines, profitShare] = [linesSql(settings), 1 - settings.costRatio];
  const dictionaries = Object.fromEntries(DIMENSIONS.map((name) => [name, new Dictionary()])) as Dictionaries;
  const detail = await planDetail(reader, lines, maxRows);
  const facts = await readFacts(reader, { lines, detail, profitShare }, dictionaries);
  const baskets = await readBaskets(reader, dictionaries.product);
  const outlook = await readOutlook(reader, dictionaries.product);
  const names = Object.fromEntries(DIMENSIONS.map((name) => [name, dictionaries[name].names])) as unknown as Names;
  return {
    title,
    writtenAt: new Date().toISOString(),
    ...dates,
    mainCurrency: dictionaries.currency.indexOf(await readMainCurrency(reader)),
    profitShare,
    names,
    productNames: await readProductNames(reader, names.product),
    detail,
    distinctCounts: detail.dailyFrom === undefined ? [] : await readDistinctCounts(reader, lines),
    cohorts: await readRows<CohortCell>(
      reader,
      `SELECT (cohort_year - 1970) * 12 + cohort_month - 1 AS month, months_later AS later, customers
      FROM v_cohort_retention ORDER BY 1, 2`,
    ),
    baskets,
    quality: await readQuality(reader, { finishedAt: run.finished_at, error: run.error, policy: settings.policy }),
    map: worldMap(names.country),
    outlook,
    facts,
  };
}

async function readDates(reader: LakeReader): Promise<Pick<Dashboard, 'sold' | 'span'> | undefined> {
  const bounds = (table: string, time: string): Promise<{ least: number | null; most: number | null }[]> =>
    readRows(
      reader,
      `SELECT ${dayNumber(`min(${time})`)} AS "least", ${dayNumber(`max(${time})`)} AS most FROM ${table}`,
    );
  const [sales] = await bounds('silver_sales', 'ordered_at');
  const [returns] = await bounds('gold_fact_returns', 'returned_at');
  if (sales?.least == null || sales.most === null) return undefined;
  return {
    sold: [sales.least, sales.most],
    span: [Math.min(sales.least, returns?.least ?? sales.least), Math.max(sales.most, returns?.most ?? sales.most)],
  };
}

async function readMainCurrency(reader: LakeReader): Promise<string | null> {
  const sql = 'SELECT currency FROM gold_monthly_sales GROUP BY 1 ORDER BY sum(orders) DESC, 1 LIMIT 1';
  return (await readRows<{ currency: string }>(reader, sql))[0]?.currency ?? null;
}

/** A product with no name goes by its SKU. */
async function readProductNames(reader: LakeReader, skus: readonly string[]): Promise<string[]> {
  const names = new Map(skus.map((sku) => [sku, sku]));
  const { pages } = await reader.query('SELECT sku, description FROM gold_dim_product WHERE description IS NOT NULL');
  for await (const page of pages) {
    for (const [sku, name] of page) if (names.has(sku as string)) names.set(sku as string, name as string);
  }
  return skus.map((sku) => names.get(sku) ?? sku);
}
