import { type Month, monthOf } from '../../lake/months.js';
import type { Check, Finding, OutcomeAmount } from '../../ledger/accounts.js';
import type { Tally } from '../../ledger/transitions/record-silver.js';
import type { SourceFile } from '../run/sources.js';
import type { Batch } from './batch.js';
import { KEPT_AS_ORDER, NO_ORDER } from './steps/orders-and-items.js';
import { fileList } from './typing/lineage.js';

/** An entry of a file's account for one month, as a query gives it. */
export type Placed<Entry> = Entry & { readonly file_number: number; readonly month: Month };

/** The rows of a file that share a month, an outcome and a currency. A row of master data has no currency and no amount. */
export interface OutcomeRows {
  readonly outcome: string;
  readonly rows: number;
  readonly currency: string | null;
  readonly amount: string | null;
}

const DISPOSITION = `CASE WHEN is_quarantined THEN 'quarantined' WHEN reason = '${NO_ORDER}' THEN 'waiting' ELSE 'excluded' END`;

/**
 * Adds the rows that have a reason to `rejects`, and counts what became of all.
 *
 * @param judged A query with `file_number`, `line`, `reason`, `is_quarantined`, `value`, `order_id`, `sku`, `ordered_at`,
 * `currency`, `amount`, and `kept_as`: the outcome of a row with no reason.
 */
export async function accountForRows(
  { sql }: Batch,
  judged: string,
  files: readonly SourceFile[],
): Promise<Placed<OutcomeRows>[]> {
  await sql.run(`
    INSERT INTO rejects BY NAME
    SELECT source_file, file_id, line, ${DISPOSITION} AS disposition, reason, value, order_id, sku, ordered_at
    FROM (${judged}) JOIN ${fileList(files)} USING (file_number)
    WHERE reason <> '${KEPT_AS_ORDER}'`);
  return sql.rows(`
    SELECT
      file_number, month, rows, currency, amount,
      CASE WHEN reason = '${KEPT_AS_ORDER}' THEN 'kept' ELSE coalesce(${DISPOSITION} || ':' || reason, kept_as) END AS outcome
    FROM (
      SELECT file_number, ${monthOf('ordered_at')} AS month, is_quarantined, reason, kept_as, currency, count(*) AS rows, sum(amount) AS amount
      FROM (${judged}) GROUP BY ALL
    )
    ORDER BY ALL`);
}

/** All that a batch found. */
export interface Entries {
  readonly outcomes: readonly Placed<OutcomeRows>[];
  readonly checks: readonly Placed<Check>[];
  readonly findings: readonly Placed<Finding>[];
}

/** Gathers entries by file and month. */
export function talliesOf(files: readonly SourceFile[], parts: readonly Partial<Entries>[]): Tally[] {
  const ids = new Map(files.map(({ number, id }) => [number, id]));
  const tallies = new Map<string, Tally>();
  const tallyOf = (fileNumber: number, month: Month): Tally => {
    const key = `${fileNumber} ${month}`;
    const tally = tallies.get(key) ?? {
      fileId: ids.get(fileNumber) ?? '',
      month,
      outcomes: {},
      account: { amounts: [], checks: [], findings: [] },
    };
    tallies.set(key, tally);
    return tally;
  };
  for (const { outcomes = [], checks = [], findings = [] } of parts) {
    for (const { file_number, month, outcome, rows, currency, amount } of outcomes) {
      const tally = tallyOf(file_number, month);
      if (rows > 0) tally.outcomes[outcome] = (tally.outcomes[outcome] ?? 0) + rows;
      if (currency !== null && amount !== null)
        tally.account.amounts.push({ outcome, currency, amount } satisfies OutcomeAmount);
    }
    for (const { file_number, month, ...check } of checks) tallyOf(file_number, month).account.checks.push(check);
    for (const { file_number, month, ...finding } of findings)
      tallyOf(file_number, month).account.findings.push(finding);
  }
  return [...tallies.values()];
}
