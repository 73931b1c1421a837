import { type DataFile, mayHold } from '../../lake/iceberg/data-file.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import { writeRows } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import { literal } from '../../lake/sql.js';
import type { LedgerFile } from '../../ledger/ledger.js';
import type { Columns } from '../../sources/columns.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { mergeObservations } from '../../sources/observations.js';
import { SAMPLE_ROWS, type Sample } from '../../sources/sample.js';
import type { StatusSetting } from '../../sources/values/statuses.js';
import { bronzeTable } from '../../tables/bronze.js';
import { type Evidence, gatherEvidence } from './evidence.js';
import { bronzeProjection, sourceColumn } from './projection.js';
import { mayHoldIngestion } from './sync.js';

/** The select list that turns a bronze row back into the columns of its file. A withheld column is null. */
function sourceCells({ names, fields }: Columns): string[] {
  const fieldAt = new Map(Object.entries(fields).map(([field, position]) => [position, field]));
  const rescued = (name: string): string => `CAST(CAST(_rescued AS JSON) AS MAP(VARCHAR, VARCHAR))[${literal(name)}]`;
  return names.map((name, position) => `${fieldAt.get(position) ?? rescued(name)} AS ${sourceColumn(position)}`);
}

/** Rows can span several lines, and lines can be blank, so a sample's rows are looked for in this many lines. */
const SAMPLE_LINES = 10 * SAMPLE_ROWS;

/** A file's first rows, read back from bronze. */
export async function bronzeSample(lake: Lake, file: LedgerFile): Promise<Sample> {
  if (file.spans.length === 0) return [];
  const table = bronzeTable(layoutNamed(file.columns.layout).feed);
  const firstLine = Math.min(...file.spans.map((span) => span.firstLine));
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

/** A file's rows in new bronze files, which no table lists yet. */
export interface Rewritten extends Pick<LedgerFile, 'ingestedAt' | 'spans' | 'clues'> {
  readonly staged: readonly DataFile[];
}

/** Writes a file's bronze rows again under another mapping, one bronze file at a time. */
export async function rewriteBronze(
  lake: Lake,
  file: LedgerFile,
  columns: Columns,
  statuses: StatusSetting,
): Promise<Rewritten> {
  const table = bronzeTable(layoutNamed(columns.layout).feed);
  // The time tells the new rows from the old ones, which have the same file id.
  const ingestedAt = new Date(Math.max(Date.now(), Date.parse(file.ingestedAt) + 1)).toISOString();
  const projection = bronzeProjection(columns, file.withheld, [{ name: file.upload.name, id: file.id, ingestedAt }]);
  const staged: DataFile[] = [];
  const evidence: Evidence[] = [];
  const mayHoldRows = mayHoldIngestion(table);
  for (const old of (await liveFiles(lake, table)).filter((data) => mayHoldRows(data, file))) {
    await lake.engine.session(async (sql) => {
      const source = `
        SELECT _line AS line, _fault AS fault, _raw AS raw, _digest AS digest, ${sourceCells(file.columns).join(', ')}
        FROM ${await scanFiles(lake.store, sql, table, [old])} WHERE _file_id = ${literal(file.id)}`;
      const written = await writeRows(lake.store, sql, table, `SELECT ${projection} FROM (${source})`);
      staged.push(...written);
      if (written.length === 0) return;
      const scan = await scanFiles(lake.store, sql, table, written);
      const rows = written.reduce((sum, data) => sum + data.rows, 0);
      const [found] = await gatherEvidence(sql, { scan, rows, columns, ids: [file.id], statuses });
      if (found) evidence.push(found);
    });
  }
  const spans = evidence.map(({ span }) => span).sort((a, b) => a.firstLine - b.firstLine);
  return { ingestedAt, staged, spans, clues: mergeObservations(evidence.map(({ clues }) => clues)) };
}
