import { optional, required, type Table } from '../../lake/table.js';
import { type Check, type CheckName, totalChecks } from '../../ledger/accounts.js';
import { isInLake, type Ledger, type LedgerFile } from '../../ledger/ledger.js';
import type { Columns } from '../../sources/columns.js';

export const opsChecks: Table = {
  name: 'ops_checks',
  grain: 'A reconciliation of the lake with one kind of total that a file carries, in one currency.',
  columns: {
    file_id: required('string', "The file's id in ops_files."),
    check_name: required('string', 'The kind of total: line_total, order_subtotal, order_total or totals_row.'),
    compared: required('long', 'The lines, orders or totals rows that were compared.'),
    agreed: required('long', 'Those on which the file and the lake agree.'),
    file_amount: required('money', "The sum of the file's totals."),
    lake_amount: required('money', 'The same sum, worked out from the lines as the lake reads them.'),
    source_file: required('string', 'The name of the file.'),
    currency: required('string', 'The currency of the amounts.'),
    total_header: optional('string', "The file's header for the total. Null for a totals row."),
    first_lines: optional('string', 'The first lines of the file that disagree, separated by commas.'),
  },
};

/** A row of `ops_checks`. Amounts are decimal strings. */
export interface CheckRecord {
  readonly file_id: string;
  readonly check_name: CheckName;
  readonly compared: number;
  readonly agreed: number;
  readonly file_amount: string;
  readonly lake_amount: string;
  readonly source_file: string;
  readonly currency: string;
  readonly total_header: string | null;
  readonly first_lines: string | null;
}

/** For each check, the fields that may hold the file's total. Silver uses the first one that the file has. */
const TOTAL_FIELDS: Readonly<Record<CheckName, readonly string[]>> = {
  line_total: ['line_total', 'line_total_with_tax', 'line_gross'],
  order_subtotal: ['order_subtotal'],
  order_total: ['order_total'],
  totals_row: [],
};

/** The rows of `ops_checks`. */
export function checkRecords({ files }: Ledger): CheckRecord[] {
  return files.filter(isInLake).flatMap(checksOfFile);
}

export function checksOfFile(file: LedgerFile): CheckRecord[] {
  return totalChecks(file)
    .filter(({ compared }) => compared > 0)
    .map((check) => ({
      file_id: file.id,
      check_name: check.name,
      compared: check.compared,
      agreed: check.agreed,
      file_amount: check.fileAmount,
      lake_amount: check.lakeAmount,
      source_file: file.upload.name,
      currency: check.currency,
      total_header: totalHeader(file.columns, check),
      first_lines: check.lines.join(', ') || null,
    }));
}

function totalHeader({ names, fields }: Columns, { name }: Check): string | null {
  const position = TOTAL_FIELDS[name].map((field) => fields[field]).find((found) => found !== undefined);
  return position === undefined ? null : (names[position] ?? null);
}
