import type { SqlSession } from '../../lake/ports.js';
import { literals } from '../../lake/sql.js';
import type { Span } from '../../ledger/ledger.js';
import { type Columns, traitsOf } from '../../sources/columns.js';
import type { Kind } from '../../sources/feed.js';
import { mergeObservations, type Observation, type Observations } from '../../sources/observations.js';
import { requiredGroups } from '../../sources/required-fields.js';
import { type StatusSetting, statusesFor } from '../../sources/values/statuses.js';
import { distinctCells, isWordField, LINE_TYPES, NUMBERS, numberReadings, timeReadings } from './evidence/readings.js';
import { byMonth, monthCounts, type OfFile, outlinesOf } from './evidence/spans.js';
import { unreadableRows } from './evidence/unreadable-rows.js';

/** What one chunk's cells say, before the file's conventions are known. */
export interface Evidence {
  readonly span: Span;
  readonly clues: Observations;
}

export interface EvidenceSource {
  /** A relation of bronze rows. */
  readonly scan: string;
  readonly rows: number;
  readonly columns: Columns;
  /** The files whose rows the relation holds. */
  readonly ids: readonly string[];
  readonly statuses: StatusSetting;
}

/** Reads each distinct date and number under every convention. Returns the evidence of each file that has a row. */
export async function gatherEvidence(sql: SqlSession, source: EvidenceSource): Promise<(Evidence | undefined)[]> {
  const { columns, ids } = source;
  const statuses = statusesFor(traitsOf(columns).statuses, source.statuses);
  const bronze = await relationOf(sql, source);
  const groups = requiredGroups(columns);
  const areWords = (group: readonly string[]): boolean => group.every((field) => isWordField(columns, field));
  await sql.run(`CREATE TABLE cells AS ${distinctCells(bronze, columns)}`);
  const outlines = await outlinesOf(sql, bronze, groups.filter(areWords));
  const unusual = await sql.rows<{ kind: Kind }>('SELECT DISTINCT kind FROM cells WHERE NOT is_usual');
  const isUsual = (kinds: readonly Kind[]): boolean => !unusual.some(({ kind }) => kinds.includes(kind));
  await sql.run(`CREATE TABLE times AS ${timeReadings(isUsual(['time']))}`);
  await sql.run(`CREATE TABLE numbers AS ${numberReadings(columns, isUsual(NUMBERS))}`);
  // The search for unreadable rows is costly to plan and to run, and most files have none.
  const gaps = await fieldsWithGaps(sql, columns);
  const mayBeUnreadable =
    outlines.some(({ hasGaps }) => hasGaps) || groups.some((group) => group.every((field) => gaps.includes(field)));

  const found = await sql.rows<OfFile<Observation & { kind: string }>>(`
    SELECT file, kind, CAST(sum(rows) AS BIGINT) AS rows, min(line) AS line, left(arg_min(text, line), 80) AS text
    FROM (
      SELECT file, unnest(kinds) AS kind, rows, line, text FROM times
      UNION ALL SELECT file, unnest(kinds), rows, line, text FROM numbers
      UNION ALL SELECT file, CASE WHEN kind = 'time' THEN 'unusual:time' ELSE 'unusual:number' END, rows, line, text
        FROM cells WHERE text IS NOT NULL AND NOT is_usual
      UNION ALL ${LINE_TYPES}
      ${mayBeUnreadable ? `UNION ALL ${await unreadableRows(sql, bronze, columns, statuses)}` : ''}
    ) WHERE kind IS NOT NULL GROUP BY file, kind`);
  const months = await monthCounts(sql, bronze, columns);
  return ids.map((id) => {
    const isOfFile = ({ file }: { readonly file: string }): boolean => ids.length === 1 || file === id;
    const outline = outlines.find(isOfFile);
    if (!outline) return undefined;
    const { file, hasGaps, ...bounds } = outline;
    const observations = found.filter(isOfFile).map(({ kind, rows, line, text }) => ({ [kind]: { rows, line, text } }));
    return { span: { ...bounds, months: byMonth(months.filter(isOfFile)) }, clues: mergeObservations(observations) };
  });
}

/** Up to this many rows are copied to a table, since planning a scan of bronze again and again costs more than that. */
const MAX_COPIED_ROWS = 20_000;

/** The bronze rows, each with the `file` that it belongs to. */
async function relationOf(sql: SqlSession, { scan, rows, columns, ids }: EvidenceSource): Promise<string> {
  const cells = ['_line', '_fault', '_raw', '_rescued', ...Object.keys(columns.fields)];
  const query = `SELECT ${ids.length === 1 ? `''` : '_file_id'} AS file, ${cells.join(', ')} FROM ${scan}`;
  if (rows > MAX_COPIED_ROWS) return `(${query})`;
  await sql.run(`CREATE TABLE chunk AS ${query}`);
  return 'chunk';
}

/** The fields of dates and numbers that are unreadable on some row, or blank where they may not be. */
async function fieldsWithGaps(sql: SqlSession, columns: Columns): Promise<string[]> {
  const mayBeBlank = literals(['', ...(traitsOf(columns).orderFields ?? [])]);
  const rows = await sql.rows<{ field: string }>(`
    SELECT DISTINCT field
    FROM (SELECT field, text, is_unreadable FROM times UNION ALL SELECT field, text, is_unreadable FROM numbers)
    WHERE is_unreadable AND (text IS NOT NULL OR field NOT IN (${mayBeBlank}))`);
  return rows.map(({ field }) => field);
}
