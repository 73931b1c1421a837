import { mayHold } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import type { Lake } from '../../lake/ports.js';
import { literal } from '../../lake/sql.js';
import type { LedgerFile } from '../../ledger/ledger.js';
import type { Columns } from '../../sources/columns.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { SAMPLE_ROWS, type Sample } from '../../sources/sample.js';
import { bronzeTable } from '../../tables/bronze.js';
import { sourceColumn } from './projection.js';
import { mayHoldIngestion } from './sync.js';

/** The select list that turns a bronze row back into the columns of its file. A withheld column is null. */
export function sourceCells({ names, fields }: Columns): string[] {
  const fieldAt = new Map(Object.entries(fields).map(([field, position]) => [position, field]));
  const rescued = (name: string): string => `CAST(CAST(_rescued AS JSON) AS MAP(VARCHAR, VARCHAR))[${literal(name)}]`;
  return names.map((name, position) => `${fieldAt.get(position) ?? rescued(name)} AS ${sourceColumn(position)}`);
}

/** Rows can span several lines, and lines can be blank, so a sample's rows are looked for in this many lines. */
const SAMPLE_LINES = 10 * SAMPLE_ROWS;

/** A file's first rows, read back from bronze. */
export async function bronzeSample(lake: Lake, file: LedgerFile): Promise<Sample> {
  const table = bronzeTable(layoutNamed(file.columns.layout).feed);
  const firstLine = file.spans[0]?.firstLine ?? 1;
  const lastLine = firstLine + SAMPLE_LINES;
  const mayHoldFile = mayHoldIngestion(table);
  const mayHoldLines = mayHold<number>(table, '_line');
  const files = (await liveFiles(lake, table)).filter(
    (data) => mayHoldFile(data, file) && mayHoldLines(data, firstLine, lastLine),
  );
  if (files.length === 0) return [];
  const rows = await lake.engine.session(async (sql) =>
    sql.rows<Record<string, string | null>>(`
      SELECT ${sourceCells(file.columns).join(', ')} FROM (
        FROM ${await scanFiles(lake.store, sql, table, files)}
        WHERE _file_id = ${literal(file.id)} AND _line <= ${lastLine} AND _fault IS NULL
        ORDER BY _line LIMIT ${SAMPLE_ROWS}
      ) ORDER BY _line`),
  );
  return rows.map((row) => file.columns.names.map((_, position) => row[sourceColumn(position)] ?? ''));
}
