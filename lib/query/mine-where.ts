import { UserError } from '../common/errors.js';
import type { Settings } from '../config/schema.js';
import { discoverRules } from '../mining/discover.js';
import { basketsFromOrders, type Order, type RuleRecord, significantRules } from '../mining/records.js';
import { silverSales } from '../tables/silver/tables.js';
import { TIME_AND_CUSTOMER } from '../tables/sql/baskets.js';
import { COUNTRY, isProduct, SALES } from '../tables/sql/fragments.js';
import { type LakeReader, readRows } from './reader.js';
import type { Rule } from './rules.js';
import { withDefaults } from './stored-settings.js';

export interface Selection extends Partial<Pick<Settings, 'minSupport' | 'minConfidence'>> {
  /** A SQL condition on the sold lines. */
  readonly where?: string;
}

export type SelectedRule = Rule & RuleRecord;

/** What `rules --json` prints. */
export interface SelectedRules {
  readonly baskets: number;
  readonly min_count: number;
  /** How far the search went, or why it shows nothing. */
  readonly note: string | undefined;
  /** The significant rules, from the highest lift down. */
  readonly rules: readonly SelectedRule[];
}

/** Mines the lines that meet a condition, with the settings of the lake's latest run. It only reads the lake. */
export async function mineWhere(reader: LakeReader, selection: Selection): Promise<SelectedRules> {
  const [run] = await readRows<{ settings: string }>(
    reader,
    'SELECT settings FROM ops_runs ORDER BY finished_at DESC LIMIT 1',
  );
  if (!run) throw new UserError('no_sales', 'The lake holds no sales yet. "basketlake status" lists its files.');
  const settings = withDefaults(JSON.parse(run.settings));
  const { where = 'true', minSupport = settings.minSupport, minConfidence = settings.minConfidence } = selection;
  const orders = await readOrders(reader, ordersSql(where, settings));
  if (orders.length === 0) return { baskets: 0, min_count: 0, note: whyNoOrders(selection.where), rules: [] };

  const baskets = basketsFromOrders(orders);
  const found = await discoverRules(baskets, { ...settings, minSupport, minConfidence });
  const rules = await withNames(reader, significantRules(found, baskets.skus));
  return { baskets: found.baskets, min_count: found.minCount, note: found.note, rules };
}

const mentions = (where: string, column: string): boolean => new RegExp(`\\b${column}\\b`, 'i').test(where);

function whyNoOrders(where: string | undefined): string {
  if (where === undefined) return 'No order lists a product.';
  const hint = mentions(where, 'segment') ? ' Customers have a segment once "basketlake models" has run.' : '';
  return `No sold line meets the condition. Text must match exactly, also in its case.${hint}`;
}

/** The condition sees the columns of `silver_sales` as the gold tables fill them in, with a year, a month and a segment. */
function ordersSql(where: string, settings: Settings): string {
  const filled: Record<string, string> = {
    country: COUNTRY,
    category: 'coalesce(silver_sales.category, product.category)',
  };
  const columns = Object.keys(silverSales.columns).map(
    (name) => `${filled[name] ?? `silver_sales.${name}`} AS ${name}`,
  );
  const segments = `LEFT JOIN gold_customer_segments AS segments
    ON segments.customer_id = silver_sales.customer_id AND segments.currency = silver_sales.currency
    AND NOT is_customer_guessed`;
  const hasSegment = mentions(where, 'segment');
  // The condition has a line of its own, so that a comment in it ends there, and an error quotes nothing else.
  return `
    SELECT array_agg(DISTINCT sku) AS skus, ${TIME_AND_CUSTOMER}
    FROM (
      SELECT ${columns.join(', ')}, brand, year(ordered_at) AS year, month(ordered_at) AS month${hasSegment ? ', segment' : ''}
      FROM ${SALES}
      LEFT JOIN gold_dim_product AS product ON product.sku = silver_sales.sku
      ${hasSegment ? segments : ''}
    ) AS silver_sales
    WHERE ${isProduct(settings)} AND (
${where}
    )
    GROUP BY order_key`;
}

async function readOrders(reader: LakeReader, sql: string): Promise<Order[]> {
  const rows = await readRows<{ skus: string[]; ordered_at: string; customer_id: string | null }>(reader, sql);
  return rows.map(({ skus, ordered_at, customer_id }) => ({
    skus,
    time: Date.parse(`${ordered_at.replace(' ', 'T')}Z`),
    customer: customer_id,
  }));
}

async function withNames(reader: LakeReader, rules: readonly RuleRecord[]): Promise<SelectedRule[]> {
  if (rules.length === 0) return [];
  const products = await readRows<{ sku: string; description: string | null }>(
    reader,
    'SELECT sku, description FROM gold_dim_product',
  );
  const names = new Map(products.map(({ sku, description }) => [sku, description]));
  const nameOf = (sku: string): string => names.get(sku) ?? sku;
  return rules.map((rule) => ({
    ...rule,
    antecedent_names: rule.antecedent.map(nameOf),
    consequent_name: nameOf(rule.consequent),
  }));
}
