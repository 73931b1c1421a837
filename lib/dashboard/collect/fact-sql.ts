import { identifier } from '../../lake/sql.js';
import type { GoldSettings } from '../../tables/sql/definition.js';
import {
  COUNTRY,
  CUSTOMER_OR_GUEST,
  dateId,
  joinMasterCountry,
  KNOWN_CUSTOMER,
  lineProfit,
  NOT_AVAILABLE,
  SALES,
  STORE_NAME,
} from '../../tables/sql/fragments.js';
import type { Detail, FactName } from '../data.js';
import { dateOf } from '../figures/calendar.js';

export const dayNumber = (time: string): string => `date_diff('day', DATE '1970-01-01', CAST(${time} AS DATE))`;

export const monthNumber = (time: string): string => `(year(${time}) - 1970) * 12 + month(${time}) - 1`;

/** Each SKU, numbered by its best rank in any currency. A SKU that is no product, such as postage, has a null rank. */
const CATALOGUE = `
  catalogue AS (
    SELECT product.sku AS product_sku, category AS product_category, brand, product_rank
    FROM gold_dim_product AS product
    LEFT JOIN (
      SELECT sku, row_number() OVER (ORDER BY min(rank), sku) AS product_rank FROM gold_top_products GROUP BY sku
    ) AS ranked ON ranked.sku = product.sku
  )`;

/** A WITH clause that defines `sold` and `returned`: every line, with all that the facts need to know about it. */
export function linesSql(settings: GoldSettings): string {
  return `
    WITH ${CATALOGUE},
    carriers AS (
      SELECT
        order_key AS shipped_order, date_id AS shipped_day,
        CASE WHEN min(carrier) = max(carrier) THEN min(carrier) ELSE 'Several carriers' END AS carrier
      FROM gold_fact_shipments WHERE carrier <> ${NOT_AVAILABLE} GROUP BY order_key, date_id
    ),
    regions AS (
      SELECT customer_id AS region_customer_id, region FROM gold_dim_customer WHERE customer_id <> ${NOT_AVAILABLE}
    ),
    sold AS (
      SELECT
        ordered_at AS moved_at, order_key, ${KNOWN_CUSTOMER} AS customer, ${STORE_NAME} AS store, ${COUNTRY} AS country,
        currency, product_category AS category, brand, sku, product_rank, region, priority, ship_method, carrier,
        quantity, unit_price, revenue,
        ${lineProfit(settings)} AS profit, CASE WHEN profit IS NULL THEN 1 ELSE 0 END AS is_estimated
      FROM ${SALES}
      JOIN catalogue ON product_sku = sku
      LEFT JOIN regions ON region_customer_id = ${CUSTOMER_OR_GUEST}
      LEFT JOIN carriers ON shipped_order = order_key AND shipped_day = ${dateId('ordered_at')}
    ),
    returned AS (
      SELECT
        returned_at AS moved_at, nullif(customer_id, ${NOT_AVAILABLE}) AS customer, ${STORE_NAME} AS store, ${COUNTRY} AS country,
        currency, product_category AS category, brand, sku, product_rank, reason, quantity, amount
      FROM gold_fact_returns JOIN catalogue ON product_sku = sku ${joinMasterCountry('customer_id')}
    )`;
}

export interface FactQuery {
  /** A SELECT that follows `linesSql`. Its columns are named as in `FACT_COLUMNS`. */
  readonly select: string;
  /** The order in which the rows compress best. */
  readonly orderBy: string;
}

/** SQL expressions by column name. */
type Expressions = Readonly<Record<string, string>>;

/** Groups the lines by `keys`. The rows are sorted by the keys in `sortFirst`, and then by the other keys. */
function aggregate(lines: string, keys: Expressions, sums: Expressions, sortFirst: readonly string[] = []): FactQuery {
  const columns = Object.entries({ ...keys, ...sums }).map(([name, value]) => `${value} AS ${identifier(name)}`);
  // Athena cannot group by an alias, so both clauses use positions.
  const keyNames = Object.keys(keys);
  const positions = (names: readonly string[]): string => names.map((name) => keyNames.indexOf(name) + 1).join(', ');
  return {
    select: `SELECT ${columns.join(', ')} FROM ${lines} GROUP BY ${positions(keyNames)}`,
    orderBy: positions([...new Set([...sortFirst, ...keyNames])]),
  };
}

const asIs = (...names: string[]): Expressions => Object.fromEntries(names.map((name) => [name, name]));

const sumOfMoney = (column: string): string => `CAST(sum(${column}) AS DECIMAL(38, 4))`;

export function factQueries({ dailyFrom, listedProducts }: Detail): Record<FactName, FactQuery> {
  const isDaily = dailyFrom === undefined ? 'true' : `moved_at >= TIMESTAMP '${dateOf(dailyFrom)} 00:00:00'`;
  const ifDaily = (value: string): string => `CASE WHEN ${isDaily} THEN ${value} END`;
  const day = dayNumber(`coalesce(${ifDaily('moved_at')}, date_trunc('month', moved_at))`);
  const isListed = listedProducts === undefined ? 'product_rank IS NOT NULL' : `product_rank <= ${listedProducts}`;
  const product = `CASE WHEN ${isListed} THEN sku END`;
  const customer = ifDaily('customer');
  const filters = asIs('store', 'country', 'currency', 'category');
  return {
    orders: aggregate(
      'sold',
      {
        day,
        hour: ifDaily('hour(moved_at)'),
        order: ifDaily('order_key'),
        customer,
        ...filters,
        ...asIs('region', 'priority', 'carrier'),
        method: 'ship_method',
      },
      { revenue: sumOfMoney('revenue'), unpricedQuantity: 'sum(CASE WHEN unit_price IS NULL THEN quantity END)' },
    ),
    products: aggregate(
      'sold',
      { day, product, ...filters, brand: 'brand' },
      {
        quantity: 'sum(quantity)',
        revenue: sumOfMoney('revenue'),
        // This is the whole profit. `readFacts` subtracts the estimate, so that it is rounded as the page rounds it.
        profitOverEstimate: sumOfMoney('profit'),
        isEstimated: 'max(is_estimated)',
      },
      ['product', 'category', 'brand', 'currency', 'store', 'country'],
    ),
    returns: aggregate(
      'returned',
      { day, product, customer, ...filters, ...asIs('brand', 'reason') },
      {
        quantity: 'sum(CASE WHEN amount IS NOT NULL THEN quantity END)',
        amount: sumOfMoney('amount'),
        lines: 'count(*)',
        waitingLines: 'count(*) - count(amount)',
      },
      ['day', 'customer'],
    ),
  };
}
