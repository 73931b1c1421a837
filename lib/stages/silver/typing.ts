import type { Settings } from '../../config/schema.js';
import { literal } from '../../lake/sql.js';
import { asId, asKey } from '../../sources/values/text.js';
import { numbered, type Source } from '../run/sources.js';
import { type CellSettings, Cells, type Fault } from './cells.js';
import { priced, pricingCells } from './pricing.js';

const RETURN_WORDS =
  'return(ed)?|refund|credit( note)?|retoure?|rückgabe|gutschrift|avoir|devolución|devolução|reso|zwrot';

const ORDER_TERMS = `{
  subtotal: order_subtotal, discount: abs(order_discount), refund: abs(order_refund),
  is_undone: coalesce(lower(order_status) IN ('refunded', 'voided'), false) OR order_cancelled IS NOT NULL
} AS order_terms,`;

/** In the order in which they are looked for. */
function faultsOf(cells: Cells): Fault[] {
  return [
    { reason: 'missing_order_id', when: 'order_id IS NULL' },
    { reason: 'missing_product', when: 'sku IS NULL AND description IS NULL' },
    cells.mangled('bad_order_id', 'order_id'),
    cells.mangled('bad_sku', 'sku'),
    cells.mangled('bad_customer_id', 'customer_id'),
    { reason: 'bad_quantity', when: 'quantity IS NULL', field: 'quantity' },
    {
      reason: 'bad_price',
      when: 'gross IS NULL AND line_total IS NULL',
      field: cells.has('unit_price') ? 'unit_price' : 'line_total',
    },
    { reason: 'bad_date', when: 'ordered_at IS NULL', field: 'ordered_at' },
    cells.unreadable('bad_price', 'unit_price'),
    cells.unreadable('bad_price', 'line_total'),
    cells.unreadable('bad_discount', 'discount', 'coalesce(discount_amount, discount_share)'),
    cells.unreadable('bad_discount', 'discount_rate'),
    { reason: 'bad_discount', when: 'discount_rate > 1', field: 'discount_rate' },
    {
      reason: 'bad_discount',
      when: 'discount_share > 1 OR (line_total IS NULL AND discount_amount > abs(gross))',
      field: 'discount',
    },
    cells.unreadable('bad_discount', 'order_discount'),
    // A column named VAT often holds the rate, which is no amount and no fault either.
    cells.unreadable('bad_tax', 'tax', `coalesce(tax, CASE WHEN contains(written_tax, '%') THEN 0 END)`),
    cells.unreadable('bad_profit', 'profit'),
    cells.unreadable('bad_cost', 'line_cost'),
    cells.unreadable('bad_cost', 'unit_cost'),
    cells.unreadable('bad_amount', 'order_subtotal'),
    cells.unreadable('bad_amount', 'order_refund'),
  ];
}

/**
 * Bronze rows of sales with their types, and with a `fault` and its `value` where one cannot be read.
 *
 * @param sources Files that are read alike.
 */
export function typedRows(
  bronze: string,
  sources: readonly [Source, ...Source[]],
  settings: CellSettings & Pick<Settings, 'currency'>,
): string {
  const cells = new Cells(sources[0], settings);
  const { returnPrefix, orderFields } = cells.layout;
  const parsed = `
    SELECT
      ${cells.selectList()},
      ${pricingCells(cells, settings.currency)},
      ${cells.read('description', 'VARCHAR', asKey)} AS description_key
    FROM ${
      orderFields
        ? carriedDown(
            bronze,
            orderFields.filter((field) => cells.has(field)),
          )
        : bronze
    } AS bronze`;
  const marks = [
    'quantity < 0',
    `coalesce(regexp_matches(line_type, '(?i)^(${RETURN_WORDS})$'), false)`,
    ...(returnPrefix ? [`starts_with(order_id, ${literal(returnPrefix)})`] : []),
  ];
  return `
    SELECT
      file_number, _line AS line, order_id, line_number, coalesce(sku, description) AS sku, description, description_key,
      customer_id, country, category, channel, coupon, priority, ship_method, ordered_at,
      quantity, line_price AS unit_price, revenue, line_discount AS discount, tax, line_profit AS profit, line_currency AS currency,
      ${marks.join(' OR ')} AS is_return,
      CASE
        WHEN finer_unit_price IS NOT NULL THEN sign(finer_unit_price)
        WHEN judged.unit_price IS NOT NULL THEN sign(judged.unit_price)
        WHEN is_return THEN abs(sign(line_total))
        ELSE sign(line_total)
      END AS price_sign,
      ${orderFields ? ORDER_TERMS : ''}
      fault, value
    FROM ${numbered(cells.verdict(priced(cells, parsed), faultsOf(cells)), sources)} AS judged`;
}

/** Gives each row the fields of its order's first row. */
function carriedDown(bronze: string, fields: readonly string[]): string {
  const order = asId('order_id');
  const carried = fields.map(
    (field) => `CASE
      WHEN ${order} IS NULL THEN ${field}
      ELSE arg_min(${field}, _line) FILTER (trim(${field}) <> '') OVER (PARTITION BY _file_id, ${order})
    END AS ${field}`,
  );
  return `(SELECT * REPLACE (${carried.join(', ')}) FROM ${bronze})`;
}
