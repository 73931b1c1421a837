import { isAscii, isUtf8 } from 'node:buffer';
import { appendFile } from 'node:fs/promises';
import { CELL_CR, CELL_LF } from '../../formats/containers/table-text.js';
import { MAX_RECORD_BYTES } from '../../formats/records.js';
import { asRegular, type Regular } from '../../formats/regular.js';
import { decode, LEADING_COLUMNS, rewriteChunk } from '../../formats/rewrite.js';
import { range } from '../../lake/documents.js';
import type { Storage } from '../../lake/ports.js';
import { literal, pathLiteral } from '../../lake/sql.js';
import { type Conversion, type InspectedFile, readWindow } from './job.js';
import type { Piece } from './pieces.js';
import { sourceColumn } from './projection.js';

type Report = Pick<Conversion, 'rows' | 'truncatedAtLine'>;

/** Writes the pieces' text to a path, and returns it as a relation of `line`, `part`, `fault`, `raw` and the source's columns. */
export async function stageText(
  lake: Storage,
  pieces: readonly Piece[],
  path: string,
): Promise<{ source: string; reports: Report[]; isRegular: boolean; hasAtSign: boolean }> {
  const reports: Report[] = [];
  let numbering: Numbering | undefined;
  let hasAtSign = false;
  for (const [part, piece] of pieces.entries()) {
    const { regular, mayHoldEmail, ...report } = await append(lake, piece, path, pieces.length > 1 ? part : undefined);
    reports.push(report);
    numbering = regular;
    hasAtSign ||= mayHoldEmail;
  }
  return {
    source: readText(path, (pieces[0] as Piece).file, numbering),
    reports,
    isRegular: numbering !== undefined,
    hasAtSign,
  };
}

type Numbering = Pick<Regular, 'firstLine' | 'isCrLf'>;

/** This is a separate function so that the chunk's buffers can be garbage-collected before DuckDB reads the text. */
async function append(
  lake: Storage,
  piece: Piece,
  path: string,
  part: number | undefined,
): Promise<Report & { regular?: Numbering; mayHoldEmail: boolean }> {
  const { file, chunk, settled, inspection } = piece;
  const window = await readWindow(lake, file, chunk);
  const regular = part === undefined ? asRegular(window, chunk, file.dialect) : undefined;
  const isUnicode = settled.encoding === 'utf-8';
  if (regular && (!isUnicode || isUtf8(regular.text))) {
    const { text, rows, ...numbering } = regular;
    await appendFile(path, isUnicode || isAscii(text) ? text : decode(text, settled.encoding));
    return { rows, regular: numbering, mayHoldEmail: text.includes('@') };
  }
  const encodings = { encoding: settled.encoding, codePage: inspection.settings.encoding };
  const { text, ...report } = rewriteChunk(window, chunk, file.dialect, encodings, part);
  await appendFile(path, text);
  return { ...report, mayHoldEmail: text.includes('@') };
}

function readText(path: string, { dialect, isGenerated }: InspectedFile, regular: Numbering | undefined): string {
  const cells = range(dialect.width).map(sourceColumn);
  const columns = [...(regular ? [] : LEADING_COLUMNS), ...cells].map(
    (name) => `${name}: '${name === 'line' ? 'BIGINT' : 'VARCHAR'}'`,
  );
  // Transcoding and quoting can triple a record. The parallel reader is off, since it has to guess where records start.
  const longest = 4 * MAX_RECORD_BYTES;
  const csv = `read_csv(${pathLiteral(path)}, auto_detect = false, header = false, parallel = false, hive_partitioning = false,
    delim = ${literal(dialect.delimiter)}, quote = '"', escape = '"', new_line = '${regular?.isCrLf ? '\\r\\n' : '\\n'}',
    max_line_size = ${longest}, buffer_size = ${longest + 1}, columns = {${columns.join(', ')}})`;
  const restored = cells.map((cell) =>
    isGenerated ? `replace(replace(${cell}, '${CELL_LF}', chr(10)), '${CELL_CR}', chr(13)) AS ${cell}` : cell,
  );
  const leading = regular
    ? `row_number() OVER () + ${regular.firstLine - 1} AS line, CAST(NULL AS VARCHAR) AS raw`
    : LEADING_COLUMNS.join(', ');
  return `(SELECT ${leading}, CASE WHEN raw IS NOT NULL THEN 'malformed_row' END AS fault, ${restored.join(', ')} FROM ${csv})`;
}
