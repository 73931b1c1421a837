import { optional, required, type Table } from '../../lake/table.js';
import { isInLake, type Ledger, type LedgerFile, type Refusal, type Upload } from '../../ledger/ledger.js';
import {
  conventionError,
  type Message,
  readingWarnings,
  silverMessages,
  waitingRowsWarnings,
} from './file-messages.js';
import { outcomesOf, totalOf, WAITING_FOR_ORDER } from './outcomes.js';

export const opsFiles: Table = {
  name: 'ops_files',
  grain: 'A file: each distinct content once, and each refused upload.',
  columns: {
    source_file: required('string', 'The name under which it was first uploaded.'),
    file_id: optional('string', 'A hash of its content, after unpacking. Null for a refused file.'),
    status: required(
      'string',
      'loaded; pending: in bronze, due in silver; waiting: its dates or numbers are ambiguous; refused; retracting, then retracted.',
    ),
    message: optional(
      'string',
      'Why it waits or was refused, with the fix; or its warnings, notes and disagreeing totals. One message a line.',
    ),
    uploaded_at: required('timestamp', 'In UTC. A later upload wins where files overlap.'),
    bytes: required('long', 'Its size as uploaded.'),
    layout: optional('string', 'The kind of export.'),
    encoding: optional('string', 'The text encoding.'),
    date_order: optional('string', 'dmy or mdy. Null where it makes no difference, or is not settled.'),
    date_order_from: optional('string', 'What settled it: file, setting or other files.'),
    decimal_mark: optional('string', 'Null where it makes no difference, or is not settled.'),
    ingest_seconds: optional('double', 'The time from its inspection to bronze.'),
    bronze_rows: optional('long', 'Rows read. For a loaded file, the sum of the next four.'),
    sales_rows: optional('long', 'Its rows in silver_sales.'),
    return_rows: optional('long', 'Its rows in silver_returns, not counting derived returns.'),
    other_rows: optional('long', 'Its rows in any other silver table.'),
    rejected_rows: optional('long', 'Its rows in silver_rejects, including those that wait.'),
    waiting_rows: optional('long', 'Those of its rows in silver_rejects that wait for a file with their order.'),
    notices: optional('string', 'Its messages, as a JSON array of objects with level, code and message.'),
    outcomes: optional(
      'string',
      'What became of its rows, as a JSON array of objects with outcome, rows and the amounts by currency.',
    ),
  },
};

export function fileRecords({ files, refusals }: Ledger): object[] {
  return [...files.map(fileRecord), ...refusals.map(refusalRecord)];
}

function uploadColumns({ name, uploadedAt, bytes }: Upload): object {
  return { source_file: name, uploaded_at: uploadedAt, bytes };
}

function messageColumns(messages: readonly Message[]): object {
  if (messages.length === 0) return {};
  return { message: messages.map(({ message }) => message).join('\n'), notices: JSON.stringify(messages) };
}

function fileRecord(file: LedgerFile): object {
  const outcomes = outcomesOf([file]);
  // An outcome that sets a row aside has a reason after a colon.
  const rejected = outcomes.filter(({ outcome }) => outcome.includes(':'));
  const { dateOrder, decimalMark } = file.decisions;
  const dates = dateOrder?.from === 'no need' ? undefined : dateOrder;
  const numbers = decimalMark?.from === 'no need' ? undefined : decimalMark;
  return {
    ...uploadColumns(file.upload),
    ...messageColumns([
      ...(file.status === 'waiting' ? [conventionError(file)] : []),
      ...readingWarnings(file),
      ...(isInLake(file) ? [...silverMessages(file), ...waitingRowsWarnings(file)] : []),
    ]),
    file_id: file.id,
    status: file.status,
    layout: file.columns.layout,
    encoding: file.encoding,
    date_order: dates?.value,
    decimal_mark: numbers?.value,
    date_order_from: dates?.from,
    ingest_seconds: file.ingestSeconds,
    bronze_rows: file.rows,
    sales_rows: totalOf(outcomes, 'sale').rows,
    return_rows: totalOf(outcomes, 'return').rows,
    other_rows: totalOf(outcomes, 'kept').rows,
    rejected_rows: rejected.reduce((sum, { rows }) => sum + rows, 0),
    waiting_rows: totalOf(outcomes, WAITING_FOR_ORDER).rows,
    outcomes: JSON.stringify(outcomes),
  };
}

function refusalRecord({ upload, code, reason }: Refusal): object {
  return {
    ...uploadColumns(upload),
    ...messageColumns([{ level: 'error', code, message: reason }]),
    status: 'refused',
  };
}
