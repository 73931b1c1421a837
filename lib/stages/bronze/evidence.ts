import type { SqlSession } from '../../lake/ports.js';
import type { Span } from '../../ledger/ledger.js';
import type { Columns } from '../../sources/columns.js';
import type { Kind } from '../../sources/feed.js';
import { mergeObservations, type Observation, type Observations } from '../../sources/observations.js';
import { requiredGroups } from '../../sources/required-fields.js';
import type { StatusSetting } from '../../sources/values/statuses.js';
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
  readonly columns: Columns;
  /** The files whose rows the relation holds. */
  readonly ids: readonly string[];
  readonly statuses: StatusSetting;
}

/** Reads each distinct date and number under every convention. Returns the evidence of each file that has a row. */
export async function gatherEvidence(sql: SqlSession, source: EvidenceSource): Promise<(Evidence | undefined)[]> {
  const { scan, columns, ids, statuses } = source;
  const bronze = `(SELECT *, ${ids.length === 1 ? `''` : '_file_id'} AS file FROM ${scan})`;
  const required = requiredGroups(columns).flatMap((group) => group.slice(0, 1));
  const requiredWords = required.filter((field) => isWordField(columns, field));
  await sql.run(`CREATE TABLE cells AS ${distinctCells(bronze, columns)}`);
  const outlines = await outlinesOf(sql, bronze, requiredWords);
  const unusual = await sql.rows<{ kind: Kind; field: string; isWritten: boolean }>(
    'SELECT kind, field, count(text) > 0 AS isWritten FROM cells WHERE is_usual IS NOT TRUE GROUP BY ALL',
  );
  const isUsual = (kinds: readonly Kind[]): boolean =>
    !unusual.some(({ kind, isWritten }) => isWritten && kinds.includes(kind));
  await sql.run(`CREATE TABLE times AS ${timeReadings(isUsual(['time']))}`);
  await sql.run(`CREATE TABLE numbers AS ${numberReadings(columns, isUsual(NUMBERS))}`);
  const mayBeUnreadable =
    outlines.some(({ hasGaps }) => hasGaps) || unusual.some(({ field }) => required.includes(field));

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
