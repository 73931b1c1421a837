import { MONEY_FIELDS } from '../../../sources/required-fields.js';
import { isTipName } from '../../../sources/values/statuses.js';
import type { SourceFile } from '../../run/sources.js';
import { isOfFiles } from '../typing/lineage.js';
import { rowRuleReason } from './row-rules.js';
import { IN_LINE_ORDER } from './shares.js';
import { anyFileHas, filesWithTrait, hasField, type Step, type StepContext } from './step.js';

// An order's own totals tell which of its rows are real, how much of its discount is on the goods, and whether tax is
// inside its prices. These steps list the ways in which an exported order can be read, and take the one that adds up.

const TOTAL_FIELDS = ['order_subtotal', 'order_discount', 'order_tax', 'order_shipping', 'order_total'];

const hasOrderTotals = (context: StepContext): boolean => anyFileHas(context, ...TOTAL_FIELDS);

const agrees = (a: string, b: string): string => `coalesce(abs((${a}) - (${b})) <= tolerance, false)`;

/** The sold rows that an order's totals cover. They include rows that a cleaning rule excludes. */
const IS_COVERED = `is_readable AND NOT is_return AND NOT is_order_row AND line_state IS DISTINCT FROM 'cancelled'`;

const unpricedFiles = ({ files }: StepContext): SourceFile[] =>
  files.filter((file) => !hasField(file, ...MONEY_FIELDS) && hasField(file, 'order_subtotal', 'order_total'));

const unpricedLines: Step = {
  name: 'unpriced_lines',
  grain:
    "An item with no price, with its share by quantity of its order's total. The order's amounts are then used up.",
  applies: (context) => unpricedFiles(context).length > 0,
  sharesMoney: true,
  updates: ['revenue', 'unit_price', ...TOTAL_FIELDS],
  sql: (context) => `
    WITH summed AS (
      SELECT
        row_id, abs(quantity) AS units, max(abs(order_goods)) OVER whole AS goods,
        sum(units) OVER whole AS all_units, sum(units) OVER (whole ${IN_LINE_ORDER}) AS running_units
      FROM lines
      WHERE ${isOfFiles(unpricedFiles(context))} AND is_readable AND NOT is_order_row AND reason IS DISTINCT FROM 'duplicate'
      WINDOW whole AS (PARTITION BY file_number, order_key, is_return)
    )
    SELECT
      row_id, share(goods, units, running_units, all_units) AS revenue, portion(goods, 1, all_units) AS unit_price,
      ${TOTAL_FIELDS.map((field) => `NULL AS ${field}`).join(', ')}
    FROM summed
    UNION ALL BY NAME
    SELECT row_id, revenue FROM lines WHERE ${isOfFiles(unpricedFiles(context))} AND reason = 'duplicate' AND NOT is_order_row`,
};

const exportedOrders: Step = {
  name: 'exported_orders',
  grain: 'An order in one file that gives amounts for the whole order.',
  applies: hasOrderTotals,
  sql: (context) => {
    const amount = (field: string): string =>
      `max(${field}) FILTER (NOT is_return AND reason IS DISTINCT FROM 'not_a_sale')`;
    const distinct = `is_covered AND reason IS DISTINCT FROM 'duplicate'`;
    return `
      SELECT
        file_number, order_key, min(order_id) AS order_id, min(currency) AS currency, min(line) AS line,
        min(ordered_at) FILTER (is_covered) AS ordered_at,
        ${amount('order_subtotal')} AS subtotal,
        ${amount('order_total')} AS total,
        coalesce(${amount('order_discount')}, 0) AS stated_discount,
        coalesce(${amount('order_shipping')}, 0) AS shipping,
        sum(tax) FILTER (${distinct}) AS line_tax,
        coalesce(${amount('order_tax')}, line_tax, 0) AS stated_tax,
        sum(revenue) FILTER (${distinct}) AS line_sum,
        sum(discount - least(revenue, 0)) FILTER (${distinct}) AS line_discounts,
        -- An order's discount may include those that its lines have taken off already.
        greatest(stated_discount - line_discounts, 0) AS further_discount,
        coalesce(sum(abs(revenue)) FILTER (is_readable AND is_return), 0) AS returned,
        coalesce(sum(revenue) FILTER (reason = 'not_a_sale' AND revenue > 0), 0) AS other_charges,
        -- Each line may have been rounded to cents.
        0.005 * (count(*) FILTER (is_covered) + 1) AS tolerance,
        ${isOfFiles(filesWithTrait(context, 'isSubtotalNet'))} AS is_subtotal_net,
        ${isOfFiles(filesWithTrait(context, 'hasUnstatedDiscounts'))} AS has_unstated_discounts,
        ${isOfFiles(filesWithTrait(context, 'isTaxInside'))} AND line_tax IS NULL AS has_tax_inside
      FROM (SELECT *, ${IS_COVERED} AS is_covered FROM lines)
      GROUP BY file_number, order_key
      HAVING bool_or(is_covered) AND coalesce(${TOTAL_FIELDS.map(amount).join(', ')}) IS NOT NULL`;
  },
};

const coveredLines: Step = {
  name: 'covered_lines',
  grain: 'A sold row of such an order.',
  applies: hasOrderTotals,
  after: ['exported_orders'],
  sql: () => `
    SELECT
      row_id, file_number, order_key, line, sku, revenue,
      reason IS NOT DISTINCT FROM 'duplicate' AS is_duplicate,
      ${isTipName('coalesce(description, sku)')} AS is_named_tip,
      sku IS NOT DISTINCT FROM description AS has_no_sku
    FROM lines SEMI JOIN exported_orders USING (file_number, order_key)
    WHERE ${IS_COVERED}`,
};

const lineSelections: Step = {
  name: 'line_selections',
  grain:
    "A choice of the rows that make up an order's subtotal: how many duplicates are real, and which rows are outside it.",
  applies: hasOrderTotals,
  after: ['exported_orders'],
  sql: () => `
    WITH duplicate_choices AS (
      SELECT file_number, order_key, 0 AS last_real_duplicate, 0 AS duplicate_sum FROM exported_orders
      UNION ALL
      SELECT file_number, order_key, line, sum(revenue) OVER (PARTITION BY file_number, order_key ORDER BY line)
      FROM covered_lines WHERE is_duplicate
    ),
    may_be_outside AS (
      SELECT covered_lines.* FROM covered_lines JOIN exported_orders USING (file_number, order_key)
      WHERE NOT is_duplicate AND revenue > 0 AND subtotal IS NOT NULL AND (is_named_tip OR line_sum > subtotal + tolerance)
    ),
    outside_choices AS (
      SELECT file_number, order_key, 'tips' AS outside, NULL AS outside_row, NULL AS outside_line, sum(revenue) AS outside_sum
      FROM may_be_outside WHERE is_named_tip GROUP BY ALL
      UNION ALL SELECT file_number, order_key, 'nothing', NULL, NULL, 0 FROM exported_orders
      -- The total of an exchange is net of the goods that came back on the same receipt.
      UNION ALL SELECT file_number, order_key, 'returns', NULL, NULL, returned FROM exported_orders WHERE returned > 0
      UNION ALL SELECT file_number, order_key, 'no sku', NULL, NULL, sum(revenue) FROM may_be_outside WHERE has_no_sku GROUP BY ALL
      UNION ALL SELECT file_number, order_key, 'one line', row_id, {line: line, sku: sku}, revenue FROM may_be_outside
    )
    SELECT
      *,
      line_sum + duplicate_sum - outside_sum AS goods,
      other_charges + CASE WHEN outside = 'returns' THEN 0 ELSE outside_sum END AS tips
    FROM exported_orders
    JOIN duplicate_choices USING (file_number, order_key)
    JOIN outside_choices USING (file_number, order_key)
    WHERE goods > 0 OR outside IN ('nothing', 'tips', 'returns')`,
};

/** The discounts that may be on the goods. The first is taken where nothing adds up. */
const DISCOUNT_CHOICES = `CASE
  WHEN is_subtotal_net AND subtotal IS NOT NULL THEN [least(goods - subtotal, stated_discount)]
  WHEN subtotal IS NOT NULL THEN [further_discount, least(goods - subtotal, stated_discount), stated_discount]
  WHEN has_unstated_discounts THEN [0, goods + shipping + CASE WHEN has_tax_inside THEN 0 ELSE stated_tax END - total]
  ELSE [further_discount, stated_discount, 0]
END`;

const orderReadings: Step = {
  name: 'order_readings',
  grain: "An order in one file, with the reading that agrees best with the order's totals.",
  applies: hasOrderTotals,
  after: ['exported_orders'],
  sql: () => `
    WITH choices AS (
      SELECT * EXCLUDE (discounts), unnest(discounts) AS choice, generate_subscripts(discounts, 1) AS preference
      FROM (SELECT *, ${DISCOUNT_CHOICES} AS discounts FROM line_selections)
    ),
    netted AS (
      SELECT
        *,
        greatest(0, least(coalesce(choice, 0), goods)) AS discount,
        goods - discount AS net,
        -- What is left of the order's discount may be on its shipping.
        CASE WHEN is_subtotal_net THEN greatest(shipping - greatest(further_discount - discount, 0), 0) ELSE shipping END AS net_shipping
      FROM choices
    ),
    compared AS (
      SELECT
        *,
        ${closestTo('subtotal', 'CASE WHEN is_subtotal_net THEN [net] ELSE [net, goods, goods + line_discounts, net + line_tax, goods + line_tax] END')} AS worked_subtotal,
        ${closestTo('total', '[net + shipping + stated_tax + tips, net + net_shipping + stated_tax + tips, net + shipping + stated_tax]')} AS with_tax_added,
        ${closestTo('total', '[net + shipping + tips, net + net_shipping + tips, net + shipping]')} AS with_tax_inside,
        ${agrees('with_tax_inside', 'total')} AND NOT ${agrees('with_tax_added', 'total')} AS is_tax_inside,
        CASE WHEN is_tax_inside THEN with_tax_inside ELSE with_tax_added END AS worked_total,
        ${agrees('worked_subtotal', 'subtotal')} AS subtotal_agrees,
        ${agrees('worked_total', 'total')} AS total_agrees
      FROM netted
    )
    SELECT
      *,
      CASE WHEN subtotal IS NULL THEN total_agrees ELSE subtotal_agrees END AS adds_up,
      coalesce(total, worked_total) AS charged
    FROM compared
    WHERE adds_up OR (outside = 'nothing' AND last_real_duplicate = 0 AND preference = 1)
    QUALIFY row_number() OVER (
      PARTITION BY file_number, order_key
      ORDER BY
        adds_up DESC,
        outside IN ('no sku', 'one line'),
        total_agrees DESC,
        list_position(['tips', 'nothing', 'returns', 'no sku', 'one line'], outside),
        (${agrees('discount', 'further_discount')} OR ${agrees('discount', 'stated_discount')}) DESC,
        last_real_duplicate, preference, outside_line DESC
    ) = 1`,
};

/** An expression for the one of a list of amounts that is closest to a total. With no total, it is the first. */
function closestTo(total: string, amounts: string): string {
  return `list_reduce(${amounts}, lambda best, next: CASE WHEN abs(next - ${total}) < abs(best - ${total}) THEN next ELSE best END)`;
}

const linesByTotals: Step = {
  name: 'lines_by_totals',
  grain: "A duplicate that its order's total needs, or a row that is outside its order's subtotal.",
  applies: hasOrderTotals,
  after: ['order_readings'],
  updates: ['reason'],
  sql: (context) => `
    WITH decided AS (
      SELECT row_id, is_duplicate
      FROM covered_lines JOIN (FROM order_readings) AS reading USING (file_number, order_key)
      WHERE CASE
        WHEN is_duplicate THEN covered_lines.line <= last_real_duplicate
        WHEN outside = 'tips' THEN is_named_tip AND revenue > 0
        WHEN outside = 'no sku' THEN has_no_sku AND revenue > 0
        ELSE row_id = outside_row
      END
    )
    SELECT row_id, CASE WHEN is_duplicate THEN ${rowRuleReason(context)} ELSE 'outside_subtotal' END AS reason
    FROM lines JOIN decided USING (row_id)`,
};

const orderAmountShares: Step = {
  name: 'order_amount_shares',
  sharesMoney: true,
  grain:
    "A sold row, with its shares of its order's discount and tax. Tax is shared between goods and shipping by value.",
  applies: hasOrderTotals,
  after: ['order_readings'],
  updates: ['revenue', 'discount', 'tax'],
  adjusts: ['profit'],
  sql: () => `
    WITH sold AS (
      SELECT
        row_id, file_number, order_key, lines.line, sku, revenue, lines.discount, tax, profit, lines.order_id, lines.currency, lines.ordered_at,
        reading.discount AS order_discount, line_tax, stated_tax, net_shipping, net, is_tax_inside,
        -- A gift card bears no tax.
        CASE WHEN reason = 'non_revenue' THEN 0 ELSE revenue END AS taxed
      FROM lines JOIN order_readings AS reading USING (file_number, order_key)
      WHERE ${IS_COVERED} AND revenue > 0 AND coalesce(reason NOT IN ('duplicate', 'outside_subtotal'), true)
        AND (reading.discount > 0 OR stated_tax > 0)
    ),
    summed AS (
      SELECT
        *,
        sum(revenue) OVER whole AS all_revenue, sum(revenue) OVER (whole ${IN_LINE_ORDER}) AS running_revenue,
        sum(taxed) OVER whole AS all_taxed, sum(taxed) OVER (whole ${IN_LINE_ORDER}) AS running_taxed
      FROM sold
      WINDOW whole AS (PARTITION BY file_number, order_key)
    ),
    shared AS (
      SELECT
        *,
        share(order_discount, revenue, running_revenue, all_revenue) AS discount_share,
        portion(greatest(net, 0), all_taxed, all_revenue) AS taxed_net,
        portion(stated_tax, taxed_net, taxed_net + net_shipping) AS tax_on_goods,
        CASE WHEN line_tax IS NOT NULL OR stated_tax = 0 THEN tax ELSE share(tax_on_goods, taxed, running_taxed, all_taxed) END AS tax_share,
        CASE WHEN is_tax_inside THEN coalesce(tax_share, 0) ELSE 0 END AS tax_inside
      FROM summed
    )
    SELECT
      row_id, file_number, order_key, line, order_id, currency, ordered_at, tax_inside,
      revenue - discount_share - tax_inside AS revenue,
      discount + discount_share AS discount,
      tax_share AS tax,
      profit - discount_share - tax_inside AS profit
    FROM shared`,
};

export const ORDER_TOTAL_STEPS: readonly Step[] = [
  unpricedLines,
  exportedOrders,
  coveredLines,
  lineSelections,
  orderReadings,
  linesByTotals,
  orderAmountShares,
];
