import { collectDashboard } from '../../lib/dashboard/collect/collect.js';
import { decimal } from '../../lib/dashboard/figures/format.js';
import { filterOf, Selection } from '../../lib/dashboard/figures/selection.js';
import { totalsOf } from '../../lib/dashboard/figures/totals.js';
import { literal } from '../../lib/lake/sql.js';
import { sampleShop } from '../../lib/sample/shop.js';
import { lakeOf } from '../support/lake.js';

/** Two years of the sample shop, and in euros an order that spans two months, two countries and two categories. */
export function shopLake(rows) {
  const header = 'Invoice,StockCode,Description,Quantity,InvoiceDate,Price,Customer ID,Country,Category,Currency';
  const euros = [
    'E1,X1,Xylophone,3,2025-02-28 10:00:00,0.3333,12692,France,Music,EUR',
    'E1,Y1,Yarn,1,2025-03-01 10:00:00,7.10,12692,Germany,Crafts,EUR',
    'E2,X1,Xylophone,1,2025-03-01 11:00:00,5.00,,France,Music,EUR',
    'CE3,X1,Xylophone,-1,2025-04-02 11:00:00,5.00,12692,France,Music,EUR',
  ];
  const files = { 'shop.csv': [...sampleShop({ rows, seed: 3 })].join(''), 'euros.csv': [header, ...euros].join('\n') };
  return lakeOf(files, { nonProductSkus: ['POST'], minSupport: 0.003 });
}

export const dataOf = (lake, maxRows = 1_000_000) =>
  lake.read((reader) => collectDashboard(reader, { title: '', maxRows }));

export const select = (data, address = {}) => new Selection(data, filterOf(data, address));

/** The figures behind the five cards, as `totalsInSql` gives them. */
export function cardsOf(selection) {
  const { sales, netSales, orders, customers, averageOrder } = totalsOf(selection);
  return [decimal(sales), decimal(netSales), String(orders), String(customers), decimal(averageOrder)];
}

/**
 * SQL for the `sales` and `returns` that pass an address's filters, and for the returns that are `deducted` in rankings.
 * It shares no code with the dashboard.
 */
function filtered({ from = '1900-01-01', to = '2100-01-01', year, country, category, currency = 'GBP', basis }) {
  const where = [
    `CAST(moved_at AS DATE) BETWEEN '${from}' AND '${to}'`,
    `currency = '${currency}'`,
    year && `year(moved_at) = ${year}`,
    country && `country = ${literal(country)}`,
    category && `sku IN (SELECT sku FROM gold_dim_product WHERE category = ${literal(category)})`,
  ];
  const of = (table, time) =>
    `FROM (SELECT *, ${time} AS moved_at FROM ${table}) WHERE ${where.filter(Boolean).join(' AND ')}`;
  return `WITH sales AS (${of('silver_sales', 'ordered_at')}), returns AS (${of('silver_returns', 'returned_at')}),
    deducted AS (FROM returns WHERE ${basis !== 'gross'})`;
}

export async function textRows(lake, address, sql) {
  const rows = await lake.values(`${filtered(address)} ${sql}`);
  return rows.map((row) => row.map((cell) => (cell === null ? '' : String(cell))));
}

/** The five cards. */
export async function totalsInSql(lake, address) {
  const [totals] = await textRows(
    lake,
    address,
    `SELECT
      sum(revenue), sum(revenue) - (SELECT coalesce(sum(amount), 0) FROM returns), count(DISTINCT order_id),
      count(DISTINCT customer_id), CAST(sum(revenue) / count(DISTINCT order_id) + 1e-9 AS DECIMAL(18, 4))
    FROM sales`,
  );
  return totals;
}

const tier = (measure) => `['Low', 'Medium', 'High'][ntile(3) OVER (ORDER BY ${measure}, sku)]`;
const PROFIT = 'sum(coalesce(profit, CAST(revenue * 0.2 AS DECIMAL(18, 4))))';
const less = (table, condition) => `sum(revenue) - (SELECT coalesce(sum(amount), 0) FROM ${table} WHERE ${condition})`;
const MARGIN = `(SELECT ${PROFIT} / sum(revenue) FROM silver_sales AS ever WHERE ever.sku = totals.sku AND ever.currency = totals.currency)`;

/** What each panel should show, as a query for `textRows`. */
export const PANEL_SQL = {
  months: `SELECT sum(revenue), count(DISTINCT order_id) FROM sales GROUP BY date_trunc('month', moved_at) ORDER BY min(moved_at)`,
  hours:
    'SELECT dayname(moved_at), hour(moved_at), count(DISTINCT order_id) FROM sales GROUP BY 1, 2 ORDER BY min(isodow(moved_at)), 2',
  products: `,
    totals AS (
      SELECT
        sku, currency, sum(quantity) AS units, sum(revenue) AS gross, ${less('returns', 'sku = sales.sku')} AS net,
        ${less('deducted', 'sku = sales.sku')} AS ranked, ${PROFIT} AS gross_profit
      FROM sales WHERE sku <> 'POST' GROUP BY sku, currency
    ),
    profits AS (SELECT *, gross_profit - CAST((gross - ranked) * ${MARGIN} AS DECIMAL(18, 4)) AS profit FROM totals)
    SELECT sku, units, gross, net, profit, ${tier('ranked')}, ${tier('profit')} FROM profits ORDER BY ranked DESC, sku`,
  leaders: `,
    months AS (SELECT *, date_trunc('month', moved_at) AS month_start FROM sales),
    totals AS (
      SELECT month_start, sku, ${less('deducted', `sku = months.sku AND date_trunc('month', moved_at) = month_start`)} AS ranked
      FROM months WHERE sku <> 'POST' GROUP BY month_start, sku
    )
    SELECT row_number() OVER (PARTITION BY month_start ORDER BY ranked DESC, sku) AS place, sku, ranked
    FROM totals QUALIFY place <= 10 ORDER BY month_start DESC, place`,
  customers: `
    SELECT customer_id, sum(revenue), count(DISTINCT order_id) FROM sales WHERE customer_id NOT NULL
    GROUP BY 1 ORDER BY ${less('deducted', 'customer_id = sales.customer_id')} DESC, 1`,
  methods: `SELECT coalesce(ship_method, 'Not Available'), sum(revenue), count(DISTINCT order_id) FROM sales GROUP BY 1 ORDER BY 2 DESC, 1`,
  categories: `
    SELECT product.category, sum(revenue), count(DISTINCT order_id), count(DISTINCT customer_id)
    FROM sales JOIN gold_dim_product AS product USING (sku) GROUP BY 1 ORDER BY 1`,
  returns: `SELECT sku, sum(amount), sum(quantity) FROM returns WHERE sku <> 'POST' GROUP BY 1 ORDER BY 2 DESC, count(*) DESC, 1`,
};
