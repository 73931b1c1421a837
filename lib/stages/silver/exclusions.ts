import type { Cleaning } from '../../config/policies.js';
import type { SqlSession } from '../../lake/ports.js';
import { INDEX_COLUMN } from '../../sources/columns.js';
import { trimmed } from '../../sources/values/text.js';
import { type Source, sourceList } from '../run/sources.js';
import { IS_QUARANTINED } from './batch.js';

/** The rules that look at one row, in the order in which they apply. `duplicate` comes before them, `overlap` after. */
const ROW_RULES: readonly { setting: keyof Cleaning; reason: string; condition: string }[] = [
  { setting: 'zeroQuantity', reason: 'zero_quantity', condition: 'quantity = 0' },
  { setting: 'negativePrice', reason: 'negative_price', condition: 'price_sign < 0' },
  { setting: 'freeItem', reason: 'free_item', condition: 'price_sign = 0' },
  { setting: 'noCustomer', reason: 'no_customer', condition: 'customer_id IS NULL' },
  { setting: 'noDescription', reason: 'no_description', condition: 'description IS NULL' },
];

/** What makes two rows of different files the same sale. Duplicates agree on it too. */
const SALE = 'order_id, sku, ordered_at, quantity, unit_price';

/** Replaces a typed row's `fault` with `is_quarantined` and its `reason`, which is null for a row that is kept. */
export function withRowRules(rows: string, cleaning: Cleaning, leftOut: readonly string[]): string {
  const cases = ROW_RULES.filter(({ setting }) => cleaning[setting] === 'exclude').map(
    ({ reason, condition }) => `WHEN ${condition} THEN '${reason}'`,
  );
  return `
    SELECT
      * EXCLUDE (${['fault', 'price_sign', ...leftOut].join(', ')}),
      ${IS_QUARANTINED} AS is_quarantined,
      fault IS NULL AS is_readable,
      hash(${SALE}) AS sale_hash,
      CASE WHEN fault IS NOT NULL THEN fault ${cases.join(' ')} END AS reason
    FROM (${rows})`;
}

/**
 * Creates `suspects`: the few rows of `lines` that may repeat another, by a hash. Those are then compared in full, so a
 * collision costs time and never a row.
 */
export function findSuspects(sql: SqlSession): Promise<void> {
  return sql.run(`
    CREATE TABLE suspects AS
    SELECT rowid AS row_id, file_number, line FROM lines
    WHERE is_readable AND sale_hash IN (SELECT sale_hash FROM lines GROUP BY ALL HAVING count(*) > 1)`);
}

export function excludeDuplicates(sql: SqlSession, bronze: string, sources: readonly Source[]): Promise<void> {
  return sql.run(`UPDATE lines SET reason = 'duplicate' WHERE rowid IN (${duplicates(bronze, sources)})`);
}

export function excludeOverlaps(sql: SqlSession): Promise<void> {
  return sql.run(`UPDATE lines SET reason = 'overlap' WHERE rowid IN (${OVERLAPS})`);
}

function duplicates(bronze: string, sources: readonly Source[]): string {
  const fields = [...new Set(sources.flatMap(({ columns }) => Object.keys(columns.fields)))];
  const text = (cell: string): string => `coalesce(${trimmed(cell)}, '')`;
  const rescued = `[
    ${text('cell.value')} FOR cell IN map_entries(CAST(CAST(_rescued AS JSON) AS MAP(VARCHAR, VARCHAR)))
    IF cell.key <> '${INDEX_COLUMN}'
  ]`;
  // Bronze is thinned before the join, as DuckDB may build its hash table on that side. `IS TRUE` keeps the test a filter.
  return `
    SELECT unnest(list_filter(row_ids, lambda id: id <> first_id)) FROM (
      SELECT list(row_id) AS row_ids, arg_min(row_id, line) AS first_id
      FROM (
        SELECT _file_id, _line, _rescued, _digest, ${fields.map((field) => `${trimmed(field)} AS ${field}`).join(', ')}
        FROM ${bronze} WHERE (_line IN (SELECT line FROM suspects)) IS TRUE
      )
      JOIN (SELECT * FROM suspects JOIN ${sourceList(sources)} USING (file_number)) ON file_id = _file_id AND line = _line
      GROUP BY file_number, _digest, ${fields.map((field) => `coalesce(${field}, '')`).join(', ')}, ${rescued}
      HAVING count(*) > 1
    )`;
}

/** A sale stays in the file that holds it most often, or in the latest of those that tie. A keyed row always stays. */
const OVERLAPS = `
  WITH held AS (
    SELECT rowid AS row_id, file_number, line_number, ${SALE}, count(*) OVER (PARTITION BY file_number, ${SALE}) AS times
    FROM lines WHERE reason IS NULL AND rowid IN (SELECT row_id FROM suspects)
  )
  SELECT row_id FROM held
  QUALIFY line_number IS NULL
    AND rank() OVER (PARTITION BY ${SALE} ORDER BY line_number IS NULL, times DESC, file_number DESC) > 1`;
