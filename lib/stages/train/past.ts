import { UserError } from '../../common/errors.js';
import type { SqlSession } from '../../lake/ports.js';
import { Buyers } from '../../ml/customers/habits.js';
import type { Lines } from '../../ml/lines.js';
import type { GoldSettings } from '../../tables/sql/definition.js';
import { isProduct, KNOWN_CUSTOMER } from '../../tables/sql/fragments.js';

/** The most that is held in memory: the latest days that fit. */
const [MOST_LINES, MOST_ORDERS] = [3_000_000, 5_000_000];

export const DAY = (time: string): string => `(epoch(${time}) / 86400)`;

export const dateAt = (day: string): string => `(DATE '1970-01-01' + CAST(${day} AS INTEGER))`;

const numbered = (name: string, order: string): string =>
  `CAST(row_number() OVER (ORDER BY ${order}) - 1 AS INTEGER) AS ${name}`;

interface Outline {
  /** The day of the first sale, and the day after the last that is used. */
  readonly first: number;
  readonly until: number;
  /** The one with the most lines, as is the country. */
  readonly currency: string;
  readonly country: string | null;
  readonly countryShare: number | null;
}

/**
 * The sales before a day. The models see the lake through this alone, and every name and number in it comes from those
 * sales, so nothing later can reach a prediction. The session has them as `sales`, and their `products`.
 */
export class Past {
  private heldLines?: Promise<Lines>;
  private heldBuyers?: Promise<Buyers>;

  private constructor(
    readonly sql: SqlSession,
    readonly outline: Outline,
  ) {}

  /** @param asOf As `2011-09-10`. By default, the day after the last sale. */
  static async open(sql: SqlSession, settings: GoldSettings, asOf: string | undefined): Promise<Past> {
    await sql.run(`
      CREATE VIEW sales AS
      SELECT * REPLACE (${KNOWN_CUSTOMER} AS customer_id) FROM silver_sales WHERE ordered_at < TIMESTAMP '${asOf ?? '9999-12-31'}';
      CREATE TABLE products AS
      SELECT ${numbered('product', 'sku')}, sku, arg_min(description, (description IS NULL, -lines, description)) AS description
      FROM (SELECT sku, description, count(*) AS lines FROM sales WHERE ${isProduct(settings)} GROUP BY ALL) GROUP BY sku`);
    const commonest = (column: string): string => `
      SELECT ${column}, count(*) AS ${column}_lines FROM sales WHERE ${column} IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 1`;
    const [found] = await sql.rows<Outline>(`
      SELECT first, until, currency, country, country_lines / placed AS countryShare
      FROM (SELECT floor(${DAY('min(ordered_at)')}) AS first, floor(${DAY('max(ordered_at)')}) + 1 AS until, count(country) AS placed FROM sales)
      JOIN (${commonest('currency')}) ON true LEFT JOIN (${commonest('country')}) ON true`);
    if (!found) {
      throw new UserError(
        'no_history',
        asOf
          ? `The lake has no sale before ${asOf}. Give --as-of a later date.`
          : 'The lake holds no sales yet. Load a file first.',
      );
    }
    // A few closed days are days without sales. More are data that has not come, and must not read as a collapse.
    const asked = Date.parse(asOf ?? '') / 86_400_000;
    return new Past(sql, { ...found, until: asked - found.until < 7 ? asked : found.until });
  }

  /** The session then has them as `lines`, numbered by `row`, with the `order_numbers`. */
  lines(): Promise<Lines> {
    this.heldLines ??= this.readLines();
    return this.heldLines;
  }

  /** The session then has them as `buyers`. */
  buyers(): Promise<Buyers> {
    this.heldBuyers ??= this.readBuyers();
    return this.heldBuyers;
  }

  private async readLines(): Promise<Lines> {
    const { sql } = this;
    const numbers = (name: string, key: string): string =>
      `(SELECT ${numbered(name, key)}, * FROM (SELECT DISTINCT ${key} FROM recent) WHERE COLUMNS(*) IS NOT NULL)`;
    await sql.run(`
      CREATE VIEW recent AS ${latest('(SELECT sales.*, product FROM sales JOIN products USING (sku) WHERE quantity > 0)', MOST_LINES)};
      CREATE TABLE order_numbers AS SELECT ${numbered('order_number', 'min(ordered_at), order_id')}, order_id FROM recent GROUP BY order_id;
      CREATE TABLE lines AS
      SELECT ${numbered('row', 'ordered_at, order_number, offer, quantity, revenue, customer, country_number, line')}, * FROM (
        SELECT
          order_number, ordered_at, product, offer, currency_number, coalesce(customer, -1) AS customer,
          coalesce(country_number, -1) AS country_number, quantity, revenue, file_id, line
        FROM recent JOIN order_numbers USING (order_id)
        JOIN ${numbers('offer', 'product, currency')} USING (product, currency)
        JOIN (SELECT ${numbered('currency_number', 'count(*) DESC, currency')}, currency FROM recent GROUP BY currency) USING (currency)
        LEFT JOIN ${numbers('customer', 'customer_id')} USING (customer_id)
        LEFT JOIN ${numbers('country_number', 'country')} USING (country)
      )`);
    const ids =
      'order_number AS "order", product, offer, currency_number AS currency, customer, country_number AS country';
    return sql.columns<Lines>(
      `SELECT ${ids}, ${DAY('ordered_at')} AS "at", CAST(quantity AS DOUBLE) AS quantity, CAST(revenue AS DOUBLE) AS revenue FROM lines ORDER BY row`,
    );
  }

  private async readBuyers(): Promise<Buyers> {
    const { sql } = this;
    await sql.run(`
      CREATE TABLE orders AS
      SELECT customer_id, currency, order_id, min(ordered_at) AS ordered_at, sum(revenue) AS revenue, count(DISTINCT sku) AS products
      FROM sales WHERE customer_id IS NOT NULL GROUP BY 1, 2, 3;
      CREATE VIEW recent_orders AS ${latest('orders', MOST_ORDERS)};
      CREATE TABLE buyers AS
      SELECT
        ${numbered('buyer', 'customer_id, currency')}, customer_id, currency, CAST(dense_rank() OVER (ORDER BY currency) - 1 AS INTEGER) AS currency_number,
        count(*) AS orders, sum(revenue) AS revenue, max(ordered_at) AS last_order_at
      FROM recent_orders GROUP BY customer_id, currency`);
    const orders = await sql.columns<Omit<Buyers['orders'], 'currencyOf'>>(`
      SELECT buyer, ${DAY('ordered_at')} AS "at", CAST(recent_orders.revenue AS DOUBLE) AS revenue, CAST(products AS INTEGER) AS products
      FROM recent_orders JOIN buyers USING (customer_id, currency) ORDER BY ordered_at, buyer, order_id`);
    const { currencyOf } = await sql.columns<{ currencyOf: Int32Array }>(
      'SELECT currency_number AS currencyOf FROM buyers ORDER BY buyer',
    );
    return new Buyers({ ...orders, currencyOf });
  }
}

/** The rows of as many of the latest days as fit. */
function latest(rows: string, most: number): string {
  return `
    FROM ${rows} WHERE ordered_at >= (
      SELECT min(day) FROM (
        SELECT CAST(ordered_at AS DATE) AS day, sum(count(*)) OVER (ORDER BY day DESC) AS sofar FROM ${rows} GROUP BY day
      ) WHERE sofar <= ${most}
    )`;
}
