import { createReadStream } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { errorMessage } from '../../../common/errors.js';
import { type Blocks, damaged, sizeText, truncated, Unreadable } from '../../../formats/containers/bytes.js';
import { fieldSql, isFreeText, textSql } from '../../../formats/containers/parquet.js';
import { lineOf, tooLong, tooWide } from '../../../formats/containers/table-text.js';
import { MAX_COLUMNS, MAX_PARSED_BYTES } from '../../../formats/limits.js';
import { MAX_RECORD_BYTES } from '../../../formats/records.js';
import type { SqlSession } from '../../../lake/ports.js';
import { literal, pathLiteral } from '../../../lake/sql.js';
import { generatedPart, type Part, type Source, type Workspace } from './workspace.js';

/** Rows are sorted and written about this much at a time, which bounds the memory and the disk that a file takes. */
const BATCH_BYTES = 64 * 2 ** 20;
const FIXED_FIELD_BYTES = 12;

/** DuckDB errors that come from the machine and not from the file, so that a retry may succeed. */
const TRANSIENT_ERROR = /^(Out of Memory|INTERRUPT|FATAL)|No space left|Could not write|Cannot open file/i;

interface Column {
  readonly column_name: string;
  readonly column_type: string;
}

export async function unpackParquet(space: Workspace, source: Source): Promise<Part> {
  const { text } = source;
  const file = space.open(text);
  if (file.size > MAX_PARSED_BYTES) {
    throw new Unreadable(
      'file_too_large',
      `it is more than ${sizeText(MAX_PARSED_BYTES)} of Parquet. Split it into smaller files.`,
    );
  }
  if ((await file.read(file.size - 4, file.size)).toString() !== 'PAR1')
    throw truncated('its Parquet footer is missing');
  return space.lake.engine.session(async (sql) => {
    let path = sql.tempPath();
    if (text.from === 'store') path = await space.lake.store.localPath(text.key, path);
    else await writeFile(path, file.blocks());
    return generatedPart(source, 'parquet', await space.save(tableText(space, sql, path)));
  });
}

async function* tableText(space: Workspace, sql: SqlSession, path: string): Blocks {
  const scan = `read_parquet(${pathLiteral(path)}, hive_partitioning = false)`;
  const columns = await sql.rows<Column>(`DESCRIBE FROM ${scan}`).catch(reportDamage);
  if (columns.length > MAX_COLUMNS) throw tooWide('it');
  const header = columns.map(({ column_name }) => column_name);
  // The rows are ordered by DuckDB's virtual column of this name, which a real column would shadow.
  if (header.some((name) => name.toLowerCase() === 'file_row_number')) {
    throw new Unreadable(
      'reserved_column_name',
      'it has a column named file_row_number, which the reader reserves. Rename or drop it.',
    );
  }
  const table = `${scan} AS source(${columns.map((_, at) => `c${at}`).join(', ')})`;

  // A few bytes of Parquet can stand for any number of rows, so check the size of the CSV before writing it.
  const [{ rows = 0 } = {}] = await sql
    .rows<{ rows?: number }>(`SELECT count(*) AS rows FROM ${scan}`)
    .catch(reportDamage);
  space.budget.expect(Number(rows) * columns.length);
  const lengths = columns.flatMap(({ column_type }, at) =>
    isFreeText(column_type) ? `coalesce(strlen(${textSql(`c${at}`, column_type)}), 0)` : [],
  );
  const [{ total = 0, longest = 0 } = {}] = await sql
    .rows<{ total?: number; longest?: number }>(`
      SELECT CAST(coalesce(sum(bytes), 0) AS DOUBLE) AS total, coalesce(max(bytes), 0) AS longest
      FROM (SELECT list_sum([0, ${lengths.join(', ')}]) AS bytes FROM ${table})`)
    .catch(reportDamage);
  if (longest > MAX_RECORD_BYTES) throw tooLong('a row');
  space.budget.expect(total);

  yield Buffer.from(`${lineOf(header, header.length)}\n`);
  const fields = columns.map(({ column_type }, at) => fieldSql(`c${at}`, column_type));
  const batchRows = Math.ceil(BATCH_BYTES / (total / rows + columns.length * FIXED_FIELD_BYTES));
  for (let first = 0; first < rows; first += batchRows) {
    const batch = sql.tempPath();
    await sql
      .run(`
        COPY (
          SELECT concat_ws(',', ${fields.join(', ')}) FROM ${table}
          WHERE file_row_number >= ${first} AND file_row_number < ${first + batchRows} ORDER BY file_row_number
        ) TO ${literal(batch)} (FORMAT csv, HEADER false, QUOTE '', ESCAPE '', NEW_LINE '\\n')`)
      .catch(reportDamage);
    yield* createReadStream(batch, { highWaterMark: 2 ** 20 });
    await rm(batch);
  }
}

function reportDamage(error: unknown): never {
  throw TRANSIENT_ERROR.test(errorMessage(error)) ? error : damaged('its Parquet data cannot be read', error);
}
