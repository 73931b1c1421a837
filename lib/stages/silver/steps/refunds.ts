import type { Step } from './step.js';

// These steps value the claims on each order, so that together they never take back more than was sold. There are three
// kinds. A `product` claim names what came back. An `amount` claim is spread over the products, and returns no units. A
// `rest` claim, which is a whole return or a status, takes whatever the others leave.

const after = ['refund_claims'];

/** How much of `asked` fits under `limit`, after the earlier rows of a window have asked for theirs. */
function granted(asked: string, limit: string, window: string): string {
  return `greatest(0, least(${asked}, ${limit} - (sum(${asked}) OVER ${window} - ${asked})))`;
}

const claimedProducts: Step = {
  name: 'claimed_products',
  grain: 'A product that was sold in an order with a claim.',
  after,
  sql: () => `
    SELECT
      order_key, sku, min(description) AS description, arg_min(row_id, (file_number, line)) AS first_row,
      sum(quantity) AS sold_units, sum(coalesce(measure, quantity)) AS sold_measure, bool_or(measure IS NOT NULL) AS is_measured,
      greatest(sum(revenue), 0) AS sold_value, sum(coalesce(tax, 0)) AS sold_tax
    FROM lines
    WHERE reason IS NULL AND NOT is_return AND order_key IN (SELECT order_key FROM refund_claims)
    GROUP BY order_key, sku`,
};

const claimedOrders: Step = {
  name: 'claimed_orders',
  grain: 'An order with a claim: what its goods are worth, and what the customer paid with tax, shipping and tips.',
  after,
  sql: (_, counts) => `
    WITH products AS (
      SELECT order_key, sum(sold_value) AS goods, sum(sold_tax) AS tax, CASE WHEN count(*) = 1 THEN min(sku) END AS only_sku
      FROM claimed_products GROUP BY order_key
    ),
    first_rows AS (
      SELECT
        order_key, arg_min(row_id, (reason IS NOT NULL, file_number, line)) AS order_row,
        arg_max(order_total, file_number) FILTER (is_order_row) AS order_row_total
      FROM lines
      WHERE NOT is_return AND order_key IN (SELECT order_key FROM refund_claims)
      GROUP BY order_key
    ),
    charges AS (
      ${counts.has('order_readings') ? 'SELECT order_key, arg_max(charged, file_number) AS charged FROM order_readings GROUP BY order_key' : `SELECT '' AS order_key, 0 AS charged WHERE false`}
    )
    SELECT
      order_key, order_row, only_sku, coalesce(goods, 0) AS order_value,
      greatest(coalesce(charged, order_row_total, goods + tax, 0), order_value) AS paid
    FROM first_rows LEFT JOIN products USING (order_key) LEFT JOIN charges USING (order_key)`,
};

const valuedClaims: Step = {
  name: 'valued_claims',
  sharesMoney: true,
  grain: 'A claim, with its kind and the units and value of goods that it asks for.',
  after,
  sql: () => `
    WITH named AS (
      -- A number of units with no product can only be of an order's one product.
      SELECT
        refund_claims.* REPLACE (coalesce(sku, CASE WHEN quantity > 0 AND origin = 'feed' THEN only_sku END) AS sku),
        order_row, order_value, paid
      FROM refund_claims JOIN claimed_orders USING (order_key)
    ),
    kinds AS (
      SELECT
        *,
        CASE
          WHEN takes_the_rest OR (sku IS NULL AND amount IS NULL) THEN 'rest'
          WHEN sold_units IS NOT NULL THEN 'product'
          WHEN amount IS NOT NULL OR order_value = 0 THEN 'amount'
          ELSE 'unmatched'
        END AS kind,
        CASE WHEN order_value = paid THEN amount ELSE portion(amount, order_value, paid) END AS goods_amount
      FROM named LEFT JOIN claimed_products USING (order_key, sku)
    ),
    counted AS (
      SELECT
        *,
        -- Nothing is left for a claim that comes after the whole order has come back.
        coalesce(claim > min(claim) FILTER (kind = 'rest' AND sku IS NULL) OVER (PARTITION BY order_key), false) AS is_after_whole_return,
        CASE
          WHEN kind NOT IN ('product', 'rest') THEN 0
          WHEN quantity IS NOT NULL THEN quantity
          -- With no quantity, an amount returns units only where it is the price of all of them, or of a whole number.
          WHEN amount IS NULL OR amount >= sold_value THEN sold_units
          WHEN (amount * sold_units) % sold_value = 0 THEN CAST(amount * sold_units / sold_value AS BIGINT)
          WHEN (goods_amount * sold_units) % sold_value = 0 THEN CAST(goods_amount * sold_units / sold_value AS BIGINT)
          ELSE 0
        END AS asked_units,
        coalesce(measure, CASE WHEN is_measured THEN CAST(sold_measure * asked_units / sold_units AS DECIMAL(18, 8)) END, asked_units) AS asked_measure
      FROM kinds
    ),
    priced AS (
      -- As differences of running totals, the values of all the units add up to exactly what was paid for them.
      SELECT
        *,
        sum(asked_measure) OVER (PARTITION BY order_key, sku, kind ORDER BY claim) AS running_measure,
        portion(sold_value, running_measure, sold_measure) - portion(sold_value, running_measure - asked_measure, sold_measure) AS units_value
      FROM counted
    ),
    valued AS (
      SELECT
        *,
        CASE
          WHEN kind = 'rest' THEN amount
          WHEN kind = 'amount' THEN coalesce(goods_amount, 0)
          WHEN amount IS NULL THEN units_value
          WHEN asked_units = 0 THEN goods_amount
          -- What exceeds the value of the units is their tax or shipping, where the order had any.
          WHEN paid > order_value THEN least(amount, units_value)
          ELSE amount
        END AS value
      FROM priced
    ),
    itemized AS (
      -- An export gives the total of an order's refunds, which includes those that it lists itself.
      SELECT
        *,
        origin = 'derived' AND kind = 'amount' AS is_order_total,
        greatest(
          sum(value) FILTER (is_order_total) OVER same_order
            - coalesce(sum(value) FILTER (origin = 'row' OR (origin = 'derived' AND sku IS NOT NULL)) OVER same_order, 0),
          0
        ) AS unlisted,
        sum(value) FILTER (origin = 'feed' AND kind IN ('product', 'amount')) OVER (same_order ORDER BY claim) AS listed_so_far
      FROM valued
      WINDOW same_order AS (PARTITION BY order_key)
    )
    SELECT
      *,
      -- It is taken to include those of a file of refunds too, from the earliest on, for as long as they fit in it.
      CASE
        WHEN is_order_total THEN coalesce(max(listed_so_far) FILTER (listed_so_far <= unlisted + 0.01) OVER (PARTITION BY order_key), 0)
      END AS listed_elsewhere,
      CASE WHEN is_order_total THEN greatest(unlisted - listed_elsewhere, 0) ELSE value END AS asked_value
    FROM itemized`,
};

const cappedClaims: Step = {
  name: 'capped_claims',
  grain: 'A product or amount claim, capped first by what was sold of its product and then by the whole order.',
  after,
  sql: () => `
    WITH by_product AS (
      SELECT
        claim, order_key, kind, sku, order_value,
        CASE WHEN kind = 'product' THEN ${granted('asked_units', 'sold_units', 'same_product')} ELSE 0 END AS units,
        CASE WHEN kind = 'product' THEN ${granted('asked_value', 'sold_value', 'same_product')} ELSE asked_value END AS product_value
      FROM valued_claims
      WHERE kind IN ('product', 'amount') AND NOT is_after_whole_return
      WINDOW same_product AS (PARTITION BY order_key, kind, sku ORDER BY claim)
    )
    SELECT claim, order_key, kind, sku, units, ${granted('product_value', 'order_value', 'same_order')} AS value
    FROM by_product
    WINDOW same_order AS (PARTITION BY order_key ORDER BY claim)`,
};

const amountShares: Step = {
  name: 'amount_shares',
  sharesMoney: true,
  grain:
    "A product's share of an amount claim. It goes by what was sold, or by what is left where a product would fall below 0.",
  after,
  sql: () => `
    WITH amounts AS (
      SELECT claim, order_key, value, sum(value) OVER (PARTITION BY order_key ORDER BY claim) AS running_value
      FROM capped_claims WHERE kind = 'amount' AND value > 0
    ),
    order_amounts AS (SELECT order_key, sum(value) AS all_amounts FROM amounts GROUP BY order_key),
    returned AS (SELECT order_key, sku, sum(value) AS returned_value FROM capped_claims WHERE kind = 'product' GROUP BY ALL),
    products AS (
      SELECT
        order_key, sku, sold_value, all_amounts, sold_value - coalesce(returned_value, 0) AS left_value,
        portion(all_amounts, sold_value, sum(sold_value) OVER (PARTITION BY order_key)) <= left_value AS fits
      FROM claimed_products JOIN order_amounts USING (order_key) LEFT JOIN returned USING (order_key, sku)
    ),
    weighted AS (SELECT *, CASE WHEN bool_and(fits) OVER (PARTITION BY order_key) THEN sold_value ELSE left_value END AS weight FROM products),
    summed AS (
      SELECT *, sum(weight) OVER (PARTITION BY order_key ORDER BY sku) AS running_weight, sum(weight) OVER (PARTITION BY order_key) AS all_weights
      FROM weighted
    )
    SELECT
      claim, order_key, sku, 0 AS units,
      share(running_value, weight, running_weight, all_weights) - share(running_value - value, weight, running_weight, all_weights) AS value
    FROM amounts JOIN summed USING (order_key)
    WHERE weight > 0`,
};

const refundShares: Step = {
  name: 'refund_shares',
  grain: 'What a claim of any kind takes back of one product.',
  after,
  sql: () => `
    WITH stated AS (
      SELECT claim, order_key, sku, units, value FROM capped_claims WHERE kind = 'product'
      UNION ALL FROM amount_shares
    ),
    taken AS (SELECT order_key, sku, sum(units) AS taken_units, sum(value) AS taken_value FROM stated GROUP BY ALL),
    rests AS (
      SELECT
        claim, product.order_key, product.sku,
        CASE WHEN claims.sku IS NULL THEN product.sold_units ELSE asked_units END AS wanted_units,
        coalesce(asked_value, product.sold_value) AS wanted_value,
        product.sold_units - coalesce(taken_units, 0) AS left_units,
        product.sold_value - coalesce(taken_value, 0) AS left_value
      FROM valued_claims AS claims
      JOIN claimed_products AS product ON product.order_key = claims.order_key AND coalesce(product.sku = claims.sku, true)
      LEFT JOIN taken ON taken.order_key = product.order_key AND taken.sku = product.sku
      WHERE kind = 'rest' AND NOT is_after_whole_return
    ),
    shares AS (
      FROM stated
      UNION ALL
      SELECT claim, order_key, sku, ${granted('wanted_units', 'left_units', 'same_product')}, ${granted('wanted_value', 'left_value', 'same_product')}
      FROM rests
      WINDOW same_product AS (PARTITION BY order_key, sku ORDER BY claim)
    )
    SELECT claim, sku, description, first_row, CAST(units AS BIGINT) AS units, CAST(value AS DECIMAL(18, 4)) AS value
    FROM shares JOIN claimed_products USING (order_key, sku)
    WHERE units > 0 OR value <> 0`,
};

const refunds: Step = {
  name: 'refunds',
  grain: 'A claim, with what it asked for and what it takes back.',
  after,
  sql: () => `
    WITH totals AS (SELECT claim, sum(units) AS units, sum(value) AS value FROM refund_shares GROUP BY claim)
    SELECT
      claim, origin, kind, row_id, feed_row, file_number, line, order_key, returned_at, description, amount AS stated_amount,
      CASE WHEN kind <> 'amount' THEN sku END AS sku,
      coalesce(row_id, first_row, order_row) AS source_row,
      kind = 'rest' AND sku IS NULL AND is_after_whole_return AS is_repeat,
      asked_units, asked_value, claims.value AS goods_value, listed_elsewhere, order_value,
      CAST(coalesce(totals.units, 0) AS BIGINT) AS units,
      CASE WHEN totals.units > 0 AND is_measured THEN least(asked_measure, sold_measure) END AS measure,
      CAST(coalesce(totals.value, 0) AS DECIMAL(18, 4)) AS value
    FROM valued_claims AS claims LEFT JOIN totals USING (claim)`,
};

export const REFUND_STEPS: readonly Step[] = [
  claimedProducts,
  claimedOrders,
  valuedClaims,
  cappedClaims,
  amountShares,
  refundShares,
  refunds,
];
