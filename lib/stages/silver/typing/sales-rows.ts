import { asId, asKey } from '../../../sources/values/text.js';
import type { FileGroup } from './bronze-reader.js';
import type { Cells, Fault } from './cells.js';
import { currencyOf, storeOf, timeOf } from './identity.js';
import { expressionFor, LINE_COLUMNS, ORDER_AMOUNTS } from './line-columns.js';
import { numbered } from './lineage.js';
import { classified, hasReturnPrefix, meaningCells } from './meanings.js';
import { pricingCells, pricingSteps, TOTAL_FIELDS } from './pricing.js';

/** In the order in which they are looked for. */
function faultsOf(cells: Cells): Fault[] {
  const priceField = ['unit_price', ...TOTAL_FIELDS, 'order_subtotal', 'order_total'].find((field) => cells.has(field));
  const discountField = cells.has('discount') ? 'discount' : 'discount_rate';
  return [
    { reason: 'missing_order_id', when: cells.has('order_id') ? 'order_id IS NULL' : 'false' },
    {
      reason: 'missing_product',
      when: 'has_products AND sku IS NULL AND description IS NULL AND NOT is_marked_refund',
    },
    cells.mangled('order_id'),
    cells.mangled('sku'),
    cells.mangled('customer_id'),
    { reason: 'bad_quantity', when: 'units IS NULL', field: 'quantity' },
    { reason: 'bad_price', when: 'revenue IS NULL', field: priceField },
    { reason: 'bad_date', when: 'order_time IS NULL', field: 'ordered_at' },
    cells.unreadable('bad_discount', 'discount', 'coalesce(discount_amount, discount_share)'),
    cells.unreadable('bad_discount', 'discount_rate'),
    {
      reason: 'bad_discount',
      when: 'share > 1 OR (stated_net IS NULL AND discount_amount > abs(gross))',
      field: discountField,
    },
    // A column named VAT often holds the rate, which is no amount and no fault either.
    cells.unreadable('bad_tax', 'tax', `coalesce(tax, CASE WHEN contains(written_tax, '%') THEN 0 END)`),
    cells.unreadable('bad_profit', 'profit'),
    cells.unreadable('bad_cost', 'line_cost'),
    cells.unreadable('bad_cost', 'unit_cost'),
    cells.unreadable('bad_discount', 'order_discount'),
    ...['order_subtotal', 'order_refund', 'line_refund'].map((field) => cells.unreadable('bad_amount', field)),
    cells.unreadable('bad_quantity', 'returned_quantity'),
    // Words and zeros in a column of return dates mean that nothing came back.
    {
      reason: 'bad_date',
      when: `returned_at IS NULL AND regexp_matches(written_returned_at, '[1-9]')`,
      field: 'returned_at',
    },
  ];
}

/** Copies the fields that only an order's first row has to its other rows. */
function withOrderFields(cells: Cells, bronze: string): string {
  // An order's amounts count once wherever they stand. Only the refund is copied, since it explains each row's status.
  const amounts: readonly string[] = ORDER_AMOUNTS.filter((field) => field !== 'order_refund');
  const fields = (cells.traits.orderFields ?? []).filter((field) => cells.has(field) && !amounts.includes(field));
  if (fields.length === 0 || !cells.has('order_id')) return bronze;
  const order = cells.call('read_id', asId, 'order_id');
  // Where a number can stand for several orders, each row belongs to the last one that was dated before it.
  const lastDate = `last_value(nullif(trim(ordered_at), '') IGNORE NULLS) OVER (PARTITION BY _file_id, ${order} ORDER BY _line)`;
  const sameOrder = [
    '_file_id',
    order,
    '_order_date',
    ...(cells.has('store') && !fields.includes('store') ? ['store'] : []),
  ];
  const copied = fields.map(
    (field) => `CASE
      WHEN ${order} IS NULL OR trim(${field}) <> '' THEN ${field}
      ELSE arg_min(${field}, _line) FILTER (trim(${field}) <> '') OVER same_order
    END AS ${field}`,
  );
  return `(
    SELECT * REPLACE (${copied.join(',\n')})
    FROM (SELECT *, ${cells.reading.hasReusedNumbers ? lastDate : 'NULL'} AS _order_date FROM ${bronze})
    WINDOW same_order AS (PARTITION BY ${sameOrder.join(', ')})
  )`;
}

/** A query for the bronze rows of a group of sales files, with the columns of `LINE_COLUMNS`. Every step has a row for each. */
export function salesRows({ cells, bronze, files }: FileGroup): string {
  const columns = Object.entries(LINE_COLUMNS).map(
    ([name, column]) => `${expressionFor(name, column, cells)} AS ${name}`,
  );
  return `
    WITH cells AS (
      SELECT
        ${cells.selectList()},
        ${cells.mangledFlags()},
        ${meaningCells(cells)},
        ${pricingCells(cells)},
        ${cells.read('description', 'VARCHAR', 'read_key', asKey)} AS description_key,
        ${storeOf(cells)} AS line_store,
        ${currencyOf(cells)} AS line_currency,
        ${timeOf(cells)} AS order_time,
        ${cells.has('sku', 'description')} AS has_products
      FROM ${withOrderFields(cells, bronze)} AS bronze
    ),
    classified AS (${classified(cells, 'cells')}),
    ${pricingSteps(cells)},
    checked AS (${cells.withFaults('priced', faultsOf(cells))}),
    judged AS (
      SELECT
        *,
        ${cells.has('ordered_time')} OR order_time <> CAST(order_time AS DATE) AS has_clock,
        is_marked_refund OR coalesce(units < 0 OR (stated_net < 0 AND gross > 0) OR order_goods < 0 OR ${hasReturnPrefix(cells, 'order_id')}, false) AS is_return,
        -- A row that is no sale need not have the cells of one.
        CASE
          WHEN fault IS NULL AND NOT is_not_a_sale THEN NULL
          WHEN _fault IS NOT NULL OR fault IN ('repeated_header', 'totals_row') THEN fault
          ${cells.traits.hasSummaryRows ? `WHEN fault = 'missing_product' THEN 'totals_row'` : ''}
          WHEN is_not_a_sale THEN 'not_a_sale'
          WHEN fault IS NOT NULL AND 'cancelled' IN (line_state, order_state) THEN 'cancelled'
          ELSE fault
        END AS row_fault
      FROM checked
    )
    SELECT ${columns.join(',\n')}
    FROM ${numbered('judged', files)}`;
}
