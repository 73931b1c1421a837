const total = (value, table) => `(SELECT CAST(coalesce(sum(${value}), 0) AS VARCHAR) FROM ${table})`;

const MONTH = `year || '-' || lpad(CAST(month AS VARCHAR), 2, '0')`;

const netBy = (key, table) => `(
  SELECT json_group_object(name, CAST(net AS VARCHAR))
  FROM (SELECT ${key} AS name, sum(net_revenue) AS net FROM ${table} GROUP BY 1))`;

/** The SQL for each figure that a case can name under `want`. */
export const FIGURES = {
  revenue: total('revenue', 'gold_monthly_sales'),
  net: total('net_revenue', 'gold_monthly_sales'),
  orders: total('orders', 'gold_monthly_sales'),
  units: total('quantity', 'v_all_time_totals'),
  net_units: total('net_quantity', 'v_all_time_totals'),
  discount: total('discount', 'silver_sales'),
  tax: total('tax', 'silver_sales'),
  profit: total('profit', 'silver_sales'),
  customers: total(1, 'gold_customers'),
  products: total(1, 'gold_top_products'),
  rules: total(1, 'gold_rules'),
  categories: '(SELECT count(DISTINCT category) FROM silver_sales)',
  stores: '(SELECT count(DISTINCT store) FROM silver_sales)',
  first: '(SELECT CAST(min(ordered_at) AS VARCHAR) FROM silver_sales)',
  most_units: '(SELECT max(quantity) FROM gold_top_products)',
  net_by_month: netBy(MONTH, 'gold_monthly_sales'),
  net_by_currency: netBy('currency', 'gold_monthly_sales'),
  net_by_product: netBy('coalesce(description, sku)', 'gold_top_products'),
};

const SILVER_MOVEMENTS = `(
  SELECT year(ordered_at) AS year, month(ordered_at) AS month, currency, revenue AS net_revenue FROM silver_sales
  UNION ALL
  SELECT year(returned_at), month(returned_at), currency, -amount FROM silver_returns WHERE NOT is_repeat AND amount IS NOT NULL)`;

/** Those of the figures that silver alone can give. */
export const SILVER_FIGURES = {
  ...Object.fromEntries(Object.entries(FIGURES).filter(([, sql]) => sql.includes('FROM silver_sales'))),
  revenue: total('revenue', 'silver_sales'),
  net: total('net_revenue', SILVER_MOVEMENTS),
  orders: '(SELECT count(DISTINCT order_key) FROM silver_sales)',
  units: total('quantity', 'silver_sales'),
  customers: '(SELECT count(DISTINCT customer_id) FROM silver_sales)',
  products: '(SELECT count(DISTINCT sku) FROM silver_sales)',
  net_by_month: netBy(MONTH, SILVER_MOVEMENTS),
  net_by_currency: netBy('currency', SILVER_MOVEMENTS),
};

export function figuresSql(names, figures = FIGURES) {
  return `SELECT ${names.map((name) => `${figures[name]} AS "${name}"`).join(', ')}`;
}

/** Writes numbers as text without trailing zeros, so that 1.2, "1.20" and "1.2000" compare as equal, and exactly. */
export function normalized(value) {
  if (typeof value === 'string' && value.startsWith('{')) return normalized(JSON.parse(value));
  if (value !== null && typeof value === 'object') {
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, normalized(part)]));
  }
  const text = String(value);
  return /^-?\d+\.\d+$/.test(text) ? text.replace(/\.?0+$/, '') : text;
}
