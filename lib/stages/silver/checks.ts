import { monthOf } from '../../lake/months.js';
import { type Check, LINES_NAMED } from '../../ledger/accounts.js';
import type { Placed } from './accounts.js';
import { type Batch, isWrittenBy } from './batch.js';
import type { Lines } from './lines.js';
import type { RowCounts, StepContext } from './steps/step.js';
import { MONEY } from './typing/cells.js';
import { isOfFiles } from './typing/lineage.js';

// Each query here gives a row for each comparison with one of a file's own totals: `file_number`, `line`, `ordered_at`,
// `currency`, `name`, `file_amount`, `lake_amount`, and `agrees`.

/** A price that was rounded to cents may be off by half a cent for each unit. */
const LINE_TOTALS = `
  SELECT
    file_number, line, ordered_at, currency, 'line_total' AS name, abs(stated_total) AS file_amount, abs(worked_total) AS lake_amount,
    abs(file_amount - lake_amount) <= 0.01 + 0.005 * abs(quantity) AS agrees
  FROM lines WHERE is_readable AND stated_total IS NOT NULL AND worked_total IS NOT NULL`;

const orderTotals = (total: 'subtotal' | 'total'): string => `
  SELECT
    file_number, line, ordered_at, currency, 'order_${total}' AS name, ${total} AS file_amount, worked_${total} AS lake_amount,
    ${total}_agrees AS agrees
  FROM order_readings WHERE ${total} IS NOT NULL`;

/**
 * A totals row is compared with the whole file, of which a batch has only some months. So each side is added up by itself,
 * with `agrees` null, and `totalChecks` compares them. Of several totals rows, the last may be the sum of the others.
 */
const totalsRows = (isOfFile: string): string => `
  SELECT file_number, line, ordered_at, currency, 'totals_row' AS name, coalesce(stated_total, revenue) AS lake_amount
  FROM lines WHERE ${isOfFile} AND NOT is_quarantined AND coalesce(reason NOT IN ('duplicate', 'totals_row', 'repeated_header'), true)
  UNION ALL BY NAME
  SELECT
    file_number, max(line) AS line, min(ordered_at) AS ordered_at, min(currency) AS currency, 'totals_row' AS name, false AS agrees,
    CASE WHEN abs(sum(stated_total) - 2 * arg_max(stated_total, line)) <= 0.01 THEN arg_max(stated_total, line) ELSE sum(stated_total) END AS file_amount
  FROM lines WHERE ${isOfFile} AND reason = 'totals_row' AND ordered_at IS NULL AND stated_total IS NOT NULL
  GROUP BY file_number`;

/** Compares the batch's rows with every total that their files carry. */
export async function reconcile(
  batch: Batch,
  { files }: StepContext,
  { stored }: Lines,
  counts: RowCounts,
): Promise<Placed<Check>[]> {
  const withTotalsRow = files.filter(({ mayHaveTotalsRow }) => mayHaveTotalsRow);
  const comparisons = [
    stored.has('worked_total') && LINE_TOTALS,
    counts.get('order_readings') && orderTotals('subtotal'),
    counts.get('order_readings') && orderTotals('total'),
    stored.has('stated_total') && withTotalsRow.length > 0 && totalsRows(isOfFiles(withTotalsRow)),
  ].filter(Boolean);
  if (comparisons.length === 0) return [];
  return batch.sql.rows(`
    SELECT
      file_number, ${monthOf('ordered_at')} AS month, name, currency,
      count(agrees) AS compared, count(*) FILTER (agrees) AS agreed,
      CAST(coalesce(sum(file_amount), 0) AS DECIMAL(38, 4)) AS fileAmount, CAST(coalesce(sum(CAST(lake_amount AS ${MONEY})), 0) AS DECIMAL(38, 4)) AS lakeAmount,
      coalesce(min(line, ${LINES_NAMED}) FILTER (NOT agrees), []) AS lines
    FROM (${comparisons.join('\nUNION ALL BY NAME\n')})
    WHERE ${isWrittenBy(batch)}
    GROUP BY ALL`);
}
