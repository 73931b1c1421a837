import { optional, required, type Table } from '../../lake/table.js';
import { type Ledger, type LedgerFile, type Refusal, totalOutcomes, type Upload } from '../../ledger/ledger.js';
import { describeDoubt } from '../../sources/conventions.js';

export const opsFiles: Table = {
  name: 'ops_files',
  grain: 'A file: each distinct content once, and each refused upload.',
  columns: {
    source_file: required('string', 'The name under which it first came.'),
    file_id: optional('string', 'A hash of its content, after unpacking. Null for a refused file.'),
    status: required(
      'string',
      'loaded; pending: in bronze, due in silver; waiting: its dates or numbers are ambiguous; refused; retracting, then retracted.',
    ),
    message: optional('string', 'Why it waits or was refused, with the fix; or what to know of it.'),
    uploaded_at: required('timestamp', 'In UTC. A later upload wins where files overlap.'),
    bytes: required('long', 'Its size as it came.'),
    layout: optional('string', 'The kind of export.'),
    encoding: optional('string', 'The text encoding.'),
    date_order: optional('string', 'dmy or mdy. Null where it makes no difference, or is not settled.'),
    date_order_from: optional('string', 'What settled it: file, setting or other files.'),
    decimal_mark: optional('string', 'Null where it makes no difference, or is not settled.'),
    ingest_seconds: optional('double', 'The time from its inspection to bronze.'),
    bronze_rows: optional('long', 'Rows read. For a loaded file, the sum of the next four.'),
    sales_rows: optional('long', 'Its rows in silver_sales.'),
    return_rows: optional('long', 'Its rows in silver_returns, but for derived ones.'),
    other_rows: optional('long', "Its rows in another feed's silver table."),
    rejected_rows: optional('long', 'Its rows in silver_rejects.'),
  },
};

export function fileRecords({ files, refusals }: Ledger): object[] {
  return [...files.map(fileRecord), ...refusals.map(refusalRecord)];
}

function uploadColumns({ name, uploadedAt, bytes }: Upload): object {
  return { source_file: name, uploaded_at: uploadedAt, bytes };
}

function fileRecord(file: LedgerFile): object {
  const { sale = 0, return: returned = 0, kept = 0, ...rejects } = totalOutcomes([file]);
  const doubt = file.status === 'waiting' ? [describeDoubt(file)] : [];
  const [dates, numbers] = [file.decisions.dateOrder, file.decisions.decimalMark].map((decision) =>
    decision?.from === 'no need' ? undefined : decision,
  );
  return {
    ...uploadColumns(file.upload),
    file_id: file.id,
    status: file.status,
    message: [...doubt, ...file.warnings.map(({ message }) => message)].join('\n') || undefined,
    layout: file.columns.layout,
    encoding: file.encoding,
    date_order: dates?.value,
    decimal_mark: numbers?.value,
    date_order_from: dates?.from,
    ingest_seconds: file.ingestSeconds,
    bronze_rows: file.rows,
    sales_rows: sale,
    return_rows: returned,
    other_rows: kept,
    rejected_rows: Object.values(rejects).reduce((sum, rows) => sum + rows, 0),
  };
}

function refusalRecord({ upload, reason }: Refusal): object {
  return { ...uploadColumns(upload), status: 'refused', message: reason };
}
