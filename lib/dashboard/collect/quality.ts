import { type LakeReader, readRows } from '../../query/reader.js';
import type { CheckRecord } from '../../tables/ops/checks.js';
import { agrees, describeCheck } from '../../tables/ops/describe-check.js';
import type { FileRow, Quality, RejectCount, RejectRow } from '../data.js';

const MAX_FILES = 1000;
const MAX_CHECKS = 1000;
const MAX_REJECTS_PER_REASON = 200;

type StatusRow = Quality['rows'] & { readonly status: string; readonly files: number };

export async function readQuality(reader: LakeReader, lastRun: Quality['lastRun']): Promise<Quality> {
  const total = (column: string): string => `coalesce(sum(${column}), 0)`;
  const statuses = await readRows<StatusRow>(
    reader,
    `SELECT
      status, count(*) AS files, ${total('bronze_rows')} AS "read", ${total('sales_rows')} AS sales,
      ${total('return_rows')} AS "returns", ${total('other_rows')} AS other
    FROM ops_files GROUP BY status ORDER BY status`,
  );
  const { read = 0, sales = 0, returns = 0, other = 0 } = statuses.find(({ status }) => status === 'loaded') ?? {};
  const files = await readRows<Omit<FileRow, 'uploadedAt'> & { uploaded_at: string }>(
    reader,
    `SELECT
      source_file AS name, status, message, uploaded_at, bronze_rows AS "read",
      sales_rows + return_rows + other_rows AS kept, rejected_rows AS rejected
    FROM ops_files ORDER BY status IN ('loaded', 'retracted'), uploaded_at DESC, source_file DESC LIMIT ${MAX_FILES}`,
  );
  return {
    rows: { read, sales, returns, other },
    fileCounts: Object.fromEntries(statuses.map(({ status, files }) => [status, files])),
    files: files.map(({ uploaded_at, ...file }) => ({ ...file, uploadedAt: uploaded_at })),
    ...(await readChecks(reader)),
    rejectCounts: await readRows<RejectCount>(
      reader,
      'SELECT disposition, reason, count(*) AS "rows" FROM silver_rejects GROUP BY 1, 2 ORDER BY 3 DESC, 2',
    ),
    rejects: await readRows<RejectRow>(
      reader,
      `SELECT reason, source_file AS file, line, order_id AS "order", substr(value, 1, 200) AS value
      FROM (SELECT *, row_number() OVER (PARTITION BY reason ORDER BY source_file, line, file_id) AS nth FROM silver_rejects) AS numbered
      WHERE nth <= ${MAX_REJECTS_PER_REASON} ORDER BY disposition DESC, reason, nth`,
    ),
    lastRun,
  };
}

/** The checks that found a difference come first, so the limit drops those that agree. */
async function readChecks(reader: LakeReader): Promise<Pick<Quality, 'checks' | 'checkCounts'>> {
  const rows = await readRows<CheckRecord & { all_checks: number; agreeing_checks: number }>(
    reader,
    `SELECT *, count(*) OVER () AS all_checks, count(CASE WHEN agreed = compared THEN 1 END) OVER () AS agreeing_checks
    FROM ops_checks ORDER BY agreed = compared, source_file, file_id, check_name, currency LIMIT ${MAX_CHECKS}`,
  );
  return {
    checks: rows.map((row) => ({ file: row.source_file, agrees: agrees(row), sentence: describeCheck(row) })),
    checkCounts: { all: rows[0]?.all_checks ?? 0, agreeing: rows[0]?.agreeing_checks ?? 0 },
  };
}
