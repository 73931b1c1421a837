import { type LakeReader, readRows } from '../../query/reader.js';
import type { Feedback, Forecast, Neighbours, Outlook, Reorder, Substitute } from '../outlook.js';
import { PRODUCT_RANKS } from './catalogue.js';
import { dayNumber, money } from './fact-sql.js';
import { readPacked, valuesOf } from './packed.js';

/** The models' results are included for this many products of each table, the best sellers first. */
const MAX_PRODUCTS = 10_000;
const MAX_SUBSTITUTES = 5;

/** Finds a product's index in `Names`, and adds the product there if it is missing. */
export interface ProductIndexes {
  ofSku(sku: string | null): number;
  ofRank(rank: number): number;
}

const ofBestSellers = (table: string): string =>
  `${table} JOIN ${PRODUCT_RANKS} AS ranked ON ranked_sku = sku AND product_rank <= ${MAX_PRODUCTS}`;

const integer = (value: string): string => `CAST(round(${value}) AS BIGINT)`;

async function readForecasts(reader: LakeReader, products: ProductIndexes): Promise<Forecast[]> {
  const value = (suffix: string): string => integer(`coalesce(units${suffix} * 10, ${money(`revenue${suffix}`)})`);
  const select = `
    SELECT sku, currency, ${dayNumber('week')} AS day, ${value('')} AS median, ${value('_low')} AS low, ${value('_high')} AS high
    FROM gold_forecasts WHERE sku IS NULL OR sku IN (SELECT ranked_sku FROM ${PRODUCT_RANKS} AS ranked WHERE product_rank <= ${MAX_PRODUCTS})`;
  const { groups, numbers } = await readPacked(reader, {
    select,
    keys: ['sku', 'currency'],
    numbers: ['day', 'median', 'low', 'high'],
  });
  return groups.map((group) => {
    const [sku, currency] = group.keys as [string | null, string | null];
    const scaled = (column: Float64Array): number[] =>
      valuesOf(group, column).map((value) => value / (sku === null ? 1 : 10));
    const [low, high] = [scaled(numbers.low), scaled(numbers.high)];
    return {
      product: products.ofSku(sku),
      currency,
      firstDay: Number(numbers.day[group.start]),
      weeks: scaled(numbers.median).map((median, week) => [median, low[week] ?? 0, high[week] ?? 0]),
    };
  });
}

async function readNeighbours(reader: LakeReader, products: ProductIndexes): Promise<Neighbours> {
  const select = `
    SELECT sku, other, ${integer('weight * 1e9')} AS weight
    FROM ${ofBestSellers('gold_recommendations')}
    JOIN (SELECT ranked_sku AS other_sku, product_rank AS other FROM ${PRODUCT_RANKS} AS ranked) AS offered ON other_sku = recommended_sku`;
  const neighbours = { products: [] as number[], steps: [] as number[][], weights: [] as number[][] };
  const { groups, numbers } = await readPacked(reader, { select, keys: ['sku'], numbers: ['other', 'weight'] });
  for (const group of groups) {
    const others = valuesOf(group, numbers.other).map(products.ofRank);
    neighbours.products.push(products.ofSku(group.keys[0] as string));
    neighbours.steps.push(others.map((other, at) => other - (others[at - 1] ?? 0)));
    neighbours.weights.push(valuesOf(group, numbers.weight).map((billionths) => billionths / 1e5));
  }
  return neighbours;
}

export async function readProductOutlook(
  reader: LakeReader,
  products: ProductIndexes,
): Promise<Pick<Outlook, 'forecasts' | 'neighbours' | 'substitutes' | 'feedback' | 'reorders' | 'serviceLevel'>> {
  /** The query has the column `sku` in place of `product`. */
  const read = async <Row extends { readonly product: number }>(sql: string): Promise<Row[]> =>
    (await readRows<{ sku: string }>(reader, sql)).map(
      ({ sku, ...row }) => ({ product: products.ofSku(sku), ...row }) as Row,
    );
  const substitutes = await read<Omit<Substitute, 'substitute'> & { substitute: string }>(
    `SELECT sku, substitute_sku AS substitute, round(score, 4) AS score, shared_customers AS customers
    FROM ${ofBestSellers('gold_substitutes')} WHERE rank <= ${MAX_SUBSTITUTES} ORDER BY sku, rank`,
  );
  const [level] = await readRows<{ service_level: number }>(reader, 'SELECT service_level FROM gold_reorders LIMIT 1');
  return {
    forecasts: await readForecasts(reader, products),
    neighbours: await readNeighbours(reader, products),
    substitutes: substitutes.map((row) => ({ ...row, substitute: products.ofSku(row.substitute) })),
    feedback: await read<Feedback>(
      `SELECT sku, reviews, stars, sentiment, praise, complaints
      FROM gold_product_feedback ORDER BY reviews DESC, sku LIMIT ${MAX_PRODUCTS}`,
    ),
    reorders: await read<Reorder>(
      `SELECT
        sku, lead_days AS "lead", round(lead_demand, 2) AS demand, reorder_point AS point, on_hand AS stock,
        on_order AS ordered, round(days_of_cover, 2) AS cover, order_units AS units, excess_units AS excess
      FROM gold_reorders
      ORDER BY coalesce(order_units, 0) > 0 DESC, coalesce(excess_units, 0) > 0 DESC, lead_demand DESC, sku LIMIT ${MAX_PRODUCTS}`,
    ),
    serviceLevel: level?.service_level,
  };
}
